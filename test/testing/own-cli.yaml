# yaml-language-server: $schema=../../references/testing/scenarios.schema.json
# Plumbline's own command line: the built program against `run` from the source.
command: [node, ../../dist/plumbline.cjs]
entry: ../../bin/run.ts#run
env: { PLUMBLINE_ROOT: "", CLAUDE_PROJECT_DIR: "" }
timeout_seconds: 120
scenarios:
  - name: an audit fails on a test without an assertion, and writes SARIF
    args: [test, audit, --output, audit.sarif]
    files: { test_save.py: "def test_save():\n    save(1)\n" }
    expect:
      exit_code: 1
      stdout: "^test_save.py:1: error no_assertion"
      files: { audit.sarif: '"ruleId": "no_assertion"' }
  - name: a refusal names the line and writes nothing
    args: [test, coverage, unit=lcov.info, --output, report.html]
    files: { lcov.info: "SF:a.js\nDA:one,1\nend_of_record\n" }
    expect:
      exit_code: 2
      stdout: ""
      stderr: "lcov.info:2: expected DA:line,count"
      files: { report.html: false }
  - name: a policy check takes JSON on stdin, and is recorded
    args: [call, policy_check]
    stdin: '{"tool": "Bash", "arguments": {"command": "ls"}}'
    mask: ['"(hash|id|time|at)":"[^"]*"']
    expect:
      exit_code: 0
      stdout: '"decision":"allow"'
      sql: [{ database: .plumbline/policy.db, query: select count(*) from audit, rows: [[1]] }]
