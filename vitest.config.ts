import { defineConfig } from "vitest/config";

// Generous, because a time limit here only ends a hang. Speed is measured in bench/.
const limits = { testTimeout: 120_000, hookTimeout: 120_000 };

export default defineConfig({
  test: {
    // Vitest leaves a core free, which on two cores halves the speed of tests that mostly wait for processes.
    maxWorkers: "100%",
    reporters: ["default", "./test/harness/skip-reporter.ts"],
    projects: [
      { test: { ...limits, name: "unit", include: ["test/**/*.test.ts"], exclude: ["**/*.e2e.test.ts"] } },
      { test: { ...limits, name: "e2e", include: ["test/**/*.e2e.test.ts"] } },
    ],
    coverage: { include: ["{bin,src,tools}/**/*.ts"], reporter: ["text-summary", "lcovonly"] },
  },
});
