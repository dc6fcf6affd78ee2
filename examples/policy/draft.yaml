name: draft
rules:
  - { name: new-packages, effect: review, command: npm install }
  - { name: force-to-main, effect: review, command: git push --force origin main }
