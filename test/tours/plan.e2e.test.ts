import { expect } from "vitest";
import { commit, folder, git, write } from "../harness/files.ts";
import { scenario } from "../harness/scenario.ts";
import { CART } from "./shop.ts";

scenario("a pull request is planned from its diff, and the stops can be written as they are", async ({ connect }) => {
  const root = commit(folder(), {
    "src/cart.js": CART,
    "src/old.js": "old();\n",
    "src/web.js": 'import { pay } from "./cart.js";\nexport function buy() {}\n',
  });
  git(root, "checkout", "-qb", "feature");
  git(root, "rm", "-q", "src/old.js");
  commit(root, {
    "src/cart.js": CART.replace("  return receipt", "  // Tell them.\n  mail(receipt);\n  return receipt"),
    "package-lock.json": "{}",
  });
  git(root, "checkout", "-q", "main");
  commit(root, { "src/later.js": "later();\n" });
  git(root, "checkout", "-q", "feature");
  write(root, { "test/cart.test.js": "check();\n" });
  const client = await connect(root);

  const { persona, stops, problems } = await client.call("tour_plan", { base: "main" });
  expect(persona).toBe("pr-reviewer");
  expect(stops).toMatchObject([
    { file: "src/cart.js", line: 13, symbol: "pay", quote: "mail(receipt);" },
    { file: "test/cart.test.js" },
    { file: "src/web.js", symbol: "buy" },
  ]);
  expect(problems).toMatchObject([{ code: "deleted_files", message: expect.stringContaining("src/old.js") }]);
  const written = await client.call("tour_write", {
    title: "PR",
    steps: stops.map(({ why, ...place }) => ({ ...place, description: why })),
  });
  expect(written.steps.map(({ line }) => line)).toEqual(stops.map(({ line }) => line));
  expect((await client.refusal("tour_plan", { base: "--output=x" })).code).toBe("unknown_ref");
});
