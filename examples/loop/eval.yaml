dataset: cases.jsonl
evaluators:
  - { type: module, name: grounded, module: judge.mjs#grounded }
