dataset: answers.csv
name: old
evaluators:
  - { type: contains, name: has_fact, input_mapping: { output: old } }
