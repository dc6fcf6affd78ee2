import { expect, test } from "vitest";
import { folder } from "../harness/files.ts";
import { inProcess } from "../harness/scenario.ts";

const REPOSITORY = {
  "package.json": { workspaces: ["web"], scripts: { test: "vitest" }, devDependencies: { vitest: "^4" } },
  "pnpm-lock.yaml": "lockfileVersion: 9",
  "web/package.json": { scripts: { dev: "vite" } },
  "src/cart/price.ts": "",
  Makefile: "deploy: \n\t./ship\n",
  ".gitignore": "reports/\n",
};

async function problemsOf(text) {
  const files = [{ path: "AGENTS.md", content: `# Shop\n\nIt sells tea.\n\n${text}\n` }];
  const { problems } = await inProcess.whole(folder(REPOSITORY), "readiness_instructions", { files });
  return problems.map(({ severity, code, line }) => `${severity} ${code} ${line}`);
}

test.each([
  "`pnpm test`, `pnpm vitest run`, `pnpm --filter web dev`, `CI=1 make deploy`, `pnpm run <script>`",
  "```sh\ncd web && pnpm dev\npnpm test # not pnpm run gone\n```",
  "`src/cart/price.ts:3`, `cart/price.ts`, `src/**/*.ts`, `reports/a.html`, `src/NAME/index.ts`, [a](src/cart) [b](#top)",
  "`application/json`, `Node.js`, `origin/main`, `@scope/package`, `https://example.com/a.md`, `process.env`",
  "```js\nmake nothing\n```",
])("true or no claim: %s", async (text) => {
  expect(await problemsOf(text)).toEqual([]);
});

test.each([
  ["Run `pnpm run check`.", "error unknown_command 5"],
  ["Then\n`make ship`.", "error unknown_command 6"],
  ["```console\n$ pnpm test\nmake believe\n$ cargo test\n```", "error unknown_command 8"],
  ["`cd web && pnpm test`", "error unknown_command 5"],
  ["`./scripts/setup.sh --all`", "error missing_path 5"],
  ["`node src/main.js`", "error missing_path 5"],
  ["| a |\n| - |\n| `src/basket/` |", "error missing_path 7"],
  ["See [the guide](docs/guide.md).", "error missing_path 5"],
  ["@docs/rules.md", "error missing_path 5"],
  ["Never create `src/utils.ts`.", "warning missing_path 5"],
  ["`yarn test`", "warning unknown_command 5"],
  ["Log in with password=hunter22.", "error secret 5"],
])("false claim: %s", async (text, problem) => {
  expect(await problemsOf(text)).toEqual([problem]);
});
