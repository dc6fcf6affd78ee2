import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { type Benchmark, interleaved, PLUMBLINE, timeNode } from "./harness/measure.ts";

const ROUNDS = 11;
const scripts = { build: "tsc", test: "vitest run", lint: "eslint ." };

function repository(root: string, packages: number, filesEach: number) {
  const files = {
    "package.json": JSON.stringify({ name: "root", scripts, workspaces: packages > 1 ? ["packages/*"] : undefined }),
    ".gitignore": "node_modules\ndist/\n*.log\n",
    "README.md": "# Generated\n\nA repository to measure.\n",
    "AGENTS.md": "# Generated\n\nRun `npm test` and `npm run lint`. Code is in `packages/p0/src/`.\n",
    ".github/workflows/ci.yml": "jobs:\n  ci:\n    steps:\n      - run: npm run lint\n      - run: npm test\n",
  };
  for (let at = 0; at < packages; at++) {
    files[`packages/p${at}/package.json`] = JSON.stringify({ name: `p${at}`, scripts });
    for (let file = 0; file < filesEach; file++)
      files[`packages/p${at}/src/d${file % 30}/f${file}.ts`] = "export {};\n";
  }
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  return async () => (await timeNode([PLUMBLINE, "readiness", "assess", "--json"], { cwd: root })).ms;
}

export const benchmark: Benchmark = async function* (scratch) {
  const [bare, usual, large] = await interleaved(ROUNDS, [
    async () => (await timeNode(["-e", "0"])).ms,
    repository(join(scratch, "usual"), 1, 300),
    repository(join(scratch, "large"), 40, 300),
  ]);
  const baseline = { name: "node -e 0", value: bare };
  yield {
    name: "Assess 300 files, with instructions to check",
    unit: "ms",
    value: usual,
    baseline,
    limit: { maxRatio: 4 },
  };
  yield { name: "Assess 12,000 files in 40 apps", unit: "ms", value: large, baseline, limit: { max: 1000 } };
};
