taxonomy: "grounding: [contradicted_tool]"
labels:
  - { trace_id: ba5f00a2, label: contradicted_tool }
  - { trace_id: 22182aa3, label: contradicted_tool }
  - { trace_id: f2bd903c, label: contradicted_tool }
  - { trace_id: eeeaee3c, label: contradicted_tool }
  - { trace_id: eb227695, label: contradicted_tool }
  - { trace_id: 6c33842c, label: contradicted_tool }
