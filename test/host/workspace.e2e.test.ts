import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { folder, read, userFiles, write } from "../harness/files.ts";
import { scenario } from "./toy/scenario.ts";

scenario(
  "the root is the flag, then each variable, then the client's root, then the working directory",
  async ({ connect }) => {
    const [flag, ours, claude, client, cwd] = [1, 2, 3, 4, 5].map(() => folder());
    const rootWith = async (options) =>
      (await (await connect(flag, { cwd, args: [], ...options })).call("toy_echo")).root;
    const env = { PLUMBLINE_ROOT: ours, CLAUDE_PROJECT_DIR: claude };
    expect(await rootWith({ args: ["--root", flag], env, roots: [client] })).toBe(flag);
    expect(await rootWith({ env, roots: [client] })).toBe(ours);
    expect(await rootWith({ env: { CLAUDE_PROJECT_DIR: claude }, roots: [client] })).toBe(claude);
    expect(await rootWith({ roots: [client, flag] })).toBe(client);
    expect(await rootWith({})).toBe(cwd);
  },
);

scenario("starts in / or the home folder, and tools say how to set the root", async ({ connect }) => {
  const home = folder();
  for (const cwd of ["/", home]) {
    const { refusal } = await connect(cwd, { cwd, args: [], env: { HOME: home } });
    expect(await refusal("toy_echo")).toMatchObject({ code: "no_root", hint: expect.stringContaining("--root") });
  }
});

scenario("over MCP, paths stay inside the root once links are resolved", async ({ connect, whole }) => {
  const outside = folder({ "b.txt": "outside" });
  const root = folder({ "a.txt": "inside" });
  symlinkSync(outside, join(root, "link"));
  symlinkSync(join(outside, "new.txt"), join(root, "dangling.txt"));
  const { refusal } = await connect(root);
  for (const path of [join(outside, "b.txt"), "link/b.txt", "../b.txt"])
    expect((await refusal("toy_copy", { path })).code).toBe("outside_root");
  for (const output of ["link/c.txt", "dangling.txt"])
    expect((await refusal("toy_copy", { path: "a.txt", output })).code).toBe("outside_root");

  const allowed = await connect(root, { flags: ["--allow-read", outside] });
  expect((await allowed.call("toy_copy", { path: "link/b.txt" })).text).toBe("outside");
  expect((await allowed.refusal("toy_copy", { path: "a.txt", output: "link/c.txt" })).code).toBe("outside_root");
  expect(userFiles(outside)).toEqual({ "b.txt": "outside" });
  expect((await whole(root, "toy_copy", { path: "link/b.txt" })).text).toBe("outside");
});

scenario("a tool writes only its own kinds of file, and nothing into .git", async ({ connect }) => {
  const root = folder({ "a.txt": "a" });
  const { refusal } = await connect(root);
  expect((await refusal("toy_copy", { path: "a.txt", output: "run.sh" })).code).toBe("wrong_file_kind");
  for (const output of [".git/x.txt", "sub/.GIT/x.txt", ".plumbline/x.txt"])
    expect((await refusal("toy_copy", { path: "a.txt", output })).code).toBe("reserved_path");
  expect(userFiles(root)).toEqual({ "a.txt": "a" });
});

scenario("an output replaces only what Plumbline wrote and no one has edited", async ({ connect }) => {
  const root = folder({ "a.txt": "a", "b.txt": "b", "mine.txt": "mine" });
  const { call, refusal } = await connect(root);
  expect((await refusal("toy_copy", { path: "a.txt", output: "mine.txt" })).code).toBe("output_exists");
  await call("toy_copy", { path: "a.txt", output: "out/c.txt" });
  await call("toy_copy", { path: "b.txt", output: "out/c.txt" });
  expect([read(root, "mine.txt"), read(root, "out/c.txt")]).toEqual(["mine", "b"]);

  write(root, { "out/c.txt": "edited" });
  expect((await refusal("toy_copy", { path: "a.txt", output: "out/c.txt" })).message).toContain("was edited");
  expect(read(root, "out/c.txt")).toBe("edited");
  await call("toy_copy", { path: "a.txt", output: "out/c.txt", overwrite: true });
  expect(read(root, "out/c.txt")).toBe("a");
});
