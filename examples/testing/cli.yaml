command: [node, ./main.js]
entry: ./src/app.js#run
scenarios:
  - name: quotes two items
    args: [2]
    expect: { exit_code: 0, stdout: ^500 cents$ }
  - name: refuses a hundred
    args: [100]
    expect: { stdout: "", stderr: At most 99 }
