import { expect, test } from "vitest";
import { outcomeOf } from "../../src/repository/test-runs/outcome.ts";

test.each([
  ["failed", 1, "✖ last (1.2ms)\nℹ pass 0\nℹ fail 1\n  TypeError: x is undefined"],
  ["broken", 1, "ReferenceError: x is not defined\n✖ last.test.js (30ms)\nℹ pass 0\nℹ fail 1\n✖ last.test.js (30ms)"],
  ["failed", 1, "Test Suites: 1 failed, 1 total\nTests:       1 failed, 2 passed, 3 total"],
  ["broken", 1, "FAIL a.test.js\n  ● Test suite failed to run\nTests:       0 total"],
  ["failed", 1, "  2 passing (4ms)\n  1 failing"],
  ["broken", 0, "  0 passing (1ms)\n  1 pending"],
  ["failed", 1, "Ran 2 tests in 0.001s\n\nFAILED (errors=1)"],
  ["broken", 0, "Ran 1 test in 0.000s\n\nOK (skipped=1)"],
  ["failed", 1, "[ERROR] Tests run: 3, Failures: 1, Errors: 0, Skipped: 0"],
  ["broken", 1, "[ERROR] COMPILATION ERROR :"],
  ["broken", 1, "___ ERROR at setup of test_a ___\n1 error in 0.02s"],
  ["broken", 0, "ok  \tlast\t0.002s [no tests to run]"],
  ["broken", 0, "test result: ok. 0 passed; 0 failed; 1 ignored"],
  ["broken", 0, "1 failed in 0.02s"],
  ["failed", 1, "AssertionError: 1 != 2"],
  ["broken", 1, "Error: not found"],
  ["no_runner", 127, "sh: 1: jest: not found"],
])("%s: exit %i with %j", (kind, exitCode, output) => {
  expect(outcomeOf(exitCode, output).kind).toBe(kind);
});
