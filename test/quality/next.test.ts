import { expect, test } from "vitest";
import { nextPhase } from "../../src/quality/index.ts";
import { folder, read, write } from "../harness/files.ts";
import { explore, project } from "./audit.ts";
import { contextFor } from "./in-process.ts";

const next = (root, request = {}) => nextPhase(request, contextFor(root));
const codesOf = ({ problems }) => problems.map(({ code }) => code);

test("asks for docs and a scope, and remembers the scope and the mode", async () => {
  const root = folder(
    Object.fromEntries(Array.from({ length: 50 }, (_, at) => [`src/part${at % 2}/f${at}.py`, "x = 1\n"])),
  );
  const first = await next(root);
  expect(codesOf(first)).toEqual(["no_docs", "scope_needed"]);
  expect(first.next).toContain("wait for the person");
  expect(codesOf(await next(root, { scope: ["src/gone"] }))).toContain("scope_unmatched");
  await next(root, { scope: ["src/part1"], mode: "full" });
  const later = await next(root);
  expect(codesOf(later)).toEqual(["no_docs"]);
  expect(later.brief).toContain("Scope: src/part1.");
  expect(later.next).toContain("without waiting");
});

test("a phase cannot be had before its prerequisites, and a passed one can be had again", async () => {
  const root = explore(project());
  expect(await next(root, { phase: 4 })).toMatchObject({ ok: false, phase: 2, problems: [{ code: "prerequisite" }] });
  expect(await next(root, { phase: 1 })).toMatchObject({ ok: true, phase: 1 });
});

test("sets the boxes from the gates, and keeps the rest of PROGRESS.md and its line ends", async () => {
  const mine = "# Mine\r\n\r\n- [ ] Phase 1: Exploration\r\n- [x] Phase 2 - Generate\r\n\r\nA note.\r\n";
  const root = write(explore(project()), { "quality/PROGRESS.md": mine });
  expect(await next(root)).toMatchObject({ phase: 2, problems: [{ code: "unticked" }] });
  const progress = read(root, "quality/PROGRESS.md");
  expect(progress).toContain("- [x] Phase 1: Exploration\r\n- [ ] Phase 2 - Generate\r\n\r\nA note.\r\n");
  await next(root);
  expect(read(root, "quality/PROGRESS.md")).toBe(progress);
});
