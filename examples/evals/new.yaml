dataset: answers.csv
name: new
evaluators:
  - { type: contains, name: has_fact, input_mapping: { output: new } }
