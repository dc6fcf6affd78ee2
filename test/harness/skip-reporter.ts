/** Says why each test was skipped. With PLUMBLINE_TEST_FORBID_SKIPS set, as in CI, a skip fails the run. */
export default class SkipReporter {
  onTestRunEnd(modules) {
    const forbidden = Boolean(process.env.PLUMBLINE_TEST_FORBID_SKIPS);
    for (const test of modules.flatMap((module) => [...module.children.allTests("skipped")])) {
      const { note } = test.result();
      if (note || forbidden) console.error(`Skipped: ${test.fullName} (${note ?? "no reason given"})`);
      if (forbidden) process.exitCode = 1;
    }
  }
}
