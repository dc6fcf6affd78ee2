/*
 * Compares tour_check with git blame on a real repository:
 *
 *   npx tsx bench/tours/against-blame.ts REPOSITORY COMMITS_BACK [--list]
 *
 * It anchors a step on every 23rd line of the source files as they were that many commits ago, then checks
 * the tour against HEAD. Blame is not the truth, so --list prints the disagreements for reading.
 */
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { isCodeFile } from "../../src/repository/projects/file-roles.ts";
import { PLUMBLINE, scratchFolder } from "../harness/measure.ts";

const STRIDE = 23;
const MOST_FILES = 80;
const [repository = ".", back = "100", list] = process.argv.slice(2);
const root = scratchFolder();
const LARGE = { cwd: root, encoding: "utf8", maxBuffer: 2 ** 29 } as const;
const git = (...args: string[]) =>
  execFileSync("git", ["-c", "user.name=bench", "-c", "user.email=bench@example.com", ...args], LARGE).trimEnd();
const changed = (from: string, to: string, filter: string) =>
  git("diff", "--name-only", "--no-renames", `--diff-filter=${filter}`, from, to).split("\n").filter(isCodeFile);
const linesOf = (file: string) => readFileSync(join(root, file), "utf8").split("\n");

/** Every place in HEAD that blame traces back to a line of the old commit. */
function blamedPlaces(old: string, head: string) {
  const places = new Map<string, string[]>();
  for (const file of changed(old, head, "AM")) {
    const blame = git("blame", "-w", "-M", "-C", "--line-porcelain", `${old}..${head}`, "--", file);
    for (const [, commit, from, to, oldFile] of blame.matchAll(
      /^([\da-f]{40}) (\d+) (\d+)[\s\S]*?^filename (.*)\n\t/gm,
    ))
      if (commit === old)
        places.set(`${oldFile}:${from}`, [...(places.get(`${oldFile}:${from}`) ?? []), `${file}:${to}`]);
  }
  return places;
}

function excerpt(commit: string, place: string) {
  const [file, line] = place.split(":");
  const lines = git("show", `${commit}:${file}`).split("\n");
  return [
    place,
    ...[-2, -1, 0, 1, 2].map((step) => `${step ? "    " : "  > "}${lines[Number(line) - 1 + step] ?? ""}`),
  ].join("\n");
}

try {
  git("clone", "-q", "--shared", resolve(repository), ".");
  const [head, old] = [git("rev-parse", "HEAD"), git("rev-parse", `HEAD~${back}`)];
  const blamed = blamedPlaces(old, head);
  git("checkout", "-q", old);
  const files = changed(old, head, "DM").filter((_, at, all) => at % Math.ceil(all.length / MOST_FILES) === 0);
  const steps = files.flatMap((file) =>
    linesOf(file)
      .slice(0, -1)
      .flatMap((_, at) =>
        at % STRIDE === STRIDE - 1 ? [{ file, line: at + 1, description: `${file}:${at + 1}` }] : [],
      ),
  );
  mkdirSync(join(root, ".tours"), { recursive: true });
  writeFileSync(join(root, ".tours/sample.tour"), JSON.stringify({ title: "Sample", steps }));
  git("add", "-f", ".tours");
  git("commit", "-qm", "Add the tour");
  git("read-tree", "-u", "--reset", head);
  git("checkout", "-q", "HEAD", "--", ".tours");
  git("commit", "-qm", "Catch up");

  const { tours } = JSON.parse(
    spawnSync(process.execPath, [PLUMBLINE, "tour", "check", "Sample", "--json"], LARGE).stdout,
  );
  const counts: Record<string, number> = {};
  for (const { step, status, file, line } of tours[0].steps) {
    const origin = steps[step - 1].description;
    const [ours, theirs] = [`${file}:${line}`, blamed.get(origin)];
    const sure = status === "ok" || status === "moved";
    const outcome = theirs
      ? sure
        ? theirs.includes(ours)
          ? "same place"
          : "other place"
        : `${status}, blame finds it`
      : sure
        ? "found, blame does not"
        : "neither finds it";
    counts[outcome] = (counts[outcome] ?? 0) + 1;
    if (list && outcome !== "same place" && outcome !== "neither finds it")
      console.log(
        [
          `=== ${outcome}`,
          excerpt(old, origin),
          line && `ours ${excerpt(head, ours)}`,
          theirs && `blame ${excerpt(head, theirs[0])}`,
        ]
          .filter(Boolean)
          .join("\n"),
      );
  }
  console.log(JSON.stringify({ steps: steps.length, ...counts }));
} finally {
  rmSync(root, { recursive: true, force: true });
}
