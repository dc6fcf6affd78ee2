import { expect } from "vitest";
import { folder } from "../harness/files.ts";
import { scenario } from "../harness/scenario.ts";

scenario("skill_read refuses a name that is no skill", async ({ connect }) => {
  const client = await connect(folder());
  expect(await client.refusal("skill_read", { name: "../src" })).toMatchObject({ code: "not_found" });
  expect(await client.close()).toBe(0);
});
