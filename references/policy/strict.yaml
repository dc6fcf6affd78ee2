# Level strict is standard, denies harmful intent, and asks a person before what is hard to take back.
name: strict
level: standard
max_calls_per_request: 500
rules:
  - name: intent
    effect: deny
    intent: "*"
    min_confidence: 0.7
  - name: credentials
    effect: review
    reason: The file may hold credentials.
    path:
      - .env
      - .env.*
      - "!.env.{example,sample,template}"
      - "*.{pem,p12,pfx}"
      - .netrc
      - ~/.npmrc
      - ~/.ssh
      - ~/.aws
      - ~/.gnupg
      - ~/.kube/config
  - name: publish
    effect: review
    reason: Others will see this.
    command:
      - git push
      - gh pr merge
      - gh release create
      - npm publish
      - pnpm publish
      - yarn publish
      - cargo publish
      - twine upload
      - docker push
      - kubectl {apply,delete}
      - helm {install,upgrade,uninstall}
      - terraform {apply,destroy}
  - name: discard-work
    effect: review
    reason: Uncommitted work cannot be brought back.
    command: [git reset --hard, git clean --force]
  - name: network
    effect: review
    reason: The call leaves this machine.
    host: ["!localhost", "!127.0.0.1", "!::1"]
  - name: write-outside
    effect: review
    reason: The file is outside the workspace.
    tool: write
    path: ["!./**"]
  - name: sensitive-tools
    effect: review
    reason: The tool's name says that it deletes, sends, pays or deploys.
    tool: "{delete,drop,remove,send,pay,refund,transfer,deploy,publish}*"
