title: Review of the workshop lease
sections:
  - heading: The deposit comes back quickly
    analysis: Clause 3 returns it within a month.
    anchors: ["returns it within 30 days"]
  - heading: You can sublet
    analysis: Clause 8 allows it.
    anchors: ["The Tenant may sublet the unit"]
