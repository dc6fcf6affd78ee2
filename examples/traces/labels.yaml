# Arguments for `plumbline trace code --args labels.yaml`.
taxonomy: |
  failure_taxonomy:
    grounding: [contradicted_tool, invented_fact]
    actions: [acted_unconfirmed]
labels:
  - { trace_id: cca4e629, label: contradicted_tool }
  - { trace_id: 27f3cdfd, label: contradicted_tool }
  - { trace_id: e97f48fa, label: contradicted_tool }
  - { trace_id: a06f0c0b, label: acted_unconfirmed }
  - { trace_id: 8357919f, label: acted_unconfirmed }
  - { trace_id: 9bdb7742, label: invented_fact }
  - { trace_id: 9e5602a1, label: invented_fact, explanation: "Gave 90 days for returns; the policy says 30" }
