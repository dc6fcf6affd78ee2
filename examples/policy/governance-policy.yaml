name: shop
level: standard
blocked_tools: [delete_customer]
rules:
  - name: no-force-push
    effect: deny
    command: git push --force
    reason: Shared history is not rewritten.
  - { name: secrets, effect: deny, path: [".env*", "!.env.example"] }
  - { name: big-refund, effect: review, tool: refund, argument: order.amount, above: 500 }
tests:
  - { tool: shell, arguments: { command: cd app && git push origin -f }, expect: deny }
  - { tool: shell, arguments: { command: git commit -m "never git push --force" }, expect: allow }
  - { tool: read, arguments: { file_path: app/.env.local }, expect: deny, rule: secrets }
  - { tool: refund, arguments: { order: { amount: 900 } }, expect: review }
