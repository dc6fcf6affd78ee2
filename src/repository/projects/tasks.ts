import { posix } from "node:path";
import { entriesOf, textsIn, valueAt } from "../../base/data/values.ts";
import { pythonRunner } from "./ecosystems.ts";
import type { FileTree } from "./file-tree.ts";

export interface Task {
  /** The program that runs it. Every Node package manager is `npm`, and a script file has `script`. */
  runner: string;
  name: string;
  /** What to type in its folder. */
  command: string;
  /** Its shell lines. A task that it depends on is a line that runs that task. */
  body: string;
  file: string;
}

type Reader = (tree: FileTree, file: string) => Promise<Omit<Task, "file">[]> | Omit<Task, "file">[];

export function packageManager(tree: FileTree, folder: string): string {
  for (const place of [folder, "."]) {
    const named = /^(npm|pnpm|yarn|bun)@/.exec(
      String(tree.json(posix.join(place, "package.json")).packageManager),
    )?.[1];
    const [lock] = tree.match(
      ["{pnpm-lock.yaml,pnpm-workspace.yaml,yarn.lock,bun.lock,bun.lockb}", "package-lock.json"],
      place,
    );
    if (named || lock) return named ?? /^(pnpm|yarn|bun)/.exec(posix.basename(lock ?? ""))?.[0] ?? "npm";
  }
  return "npm";
}

const fromTable = (runner: string, prefix: string, table: unknown): Omit<Task, "file">[] =>
  entriesOf(table).map(([name, value]) => ({
    runner,
    name,
    command: `${prefix} ${name}`,
    body: textsIn(value).join("\n"),
  }));

/** For formats in which a head line with names and prerequisites is followed by indented lines. */
const recipes =
  (runner: string, head: RegExp, prefix = runner): Reader =>
  (tree, file) =>
    [
      ...tree
        .text(file)
        .replaceAll("\\\n", " ")
        .matchAll(
          new RegExp(`${head.source}.*((?:\\n(?:[ \\t].*|#.*|ifn?(?:eq|def).*|else|endif)?(?=\\n|$(?![sS])))*)`, "gm"),
        ),
    ].flatMap(([, names = "", needs = "", lines = ""]) => {
      const [before = "", inline = ""] = needs.split(/;(.*)/);
      const body = [...(before.match(/[\w$(){}./:-]+/g) ?? []).map((need) => `${runner} ${need}`), inline, lines].join(
        "\n",
      );
      return names
        .trim()
        .split(/\s+/)
        .map((name) => ({ runner, name, command: `${prefix} ${name}`, body }));
    });

const npm: Reader = (tree, file) => {
  const manager = packageManager(tree, posix.dirname(file));
  return fromTable("npm", `${manager} run`, tree.json(file).scripts).map((task) =>
    task.name === "test" && manager !== "bun" ? { ...task, command: `${manager} test` } : task,
  );
};

const pyproject: Reader = async (tree, file) => {
  if (!/^\[tool\.(poe|pdm\.scripts|hatch\.envs|taskipy|tox|pixi)\b/m.test(tree.text(file))) return [];
  const tool = valueAt(await tree.data(file), "tool");
  const run = pythonRunner(tree, posix.dirname(file));
  const environments = entriesOf(valueAt(tool, "tox", "env")).map(([name, env]) => [
    name,
    textsIn(valueAt(env, "commands")).join(" "),
  ]);
  return [
    ...fromTable("poe", `${run}poe`, valueAt(tool, "poe", "tasks")),
    ...fromTable("pdm", "pdm run", valueAt(tool, "pdm", "scripts")),
    ...fromTable("hatch", "hatch run", valueAt(tool, "hatch", "envs", "default", "scripts")),
    ...fromTable("task", `${run}task`, valueAt(tool, "taskipy", "tasks")),
    ...fromTable("pixi", "pixi run", valueAt(tool, "pixi", "tasks")),
    ...fromTable("tox", `${run}tox -e`, Object.fromEntries(environments)),
  ];
};

const taskfile: Reader = async (tree, file) => {
  const bodyOf = (task: unknown): string[] => [
    ...textsIn(valueAt(task, "deps")).map((name) => `task ${name}`),
    ...[valueAt(task, "cmds") ?? valueAt(task, "cmd") ?? task]
      .flat()
      .flatMap((step) =>
        valueAt(step, "task")
          ? `task ${valueAt(step, "task")}`
          : textsIn(valueAt(step, "cmd") ?? (typeof step === "string" ? step : "")),
      ),
  ];
  const tasks = entriesOf(valueAt(await tree.data(file), "tasks"));
  return fromTable("task", "task", Object.fromEntries(tasks.map(([name, task]) => [name, bodyOf(task)])));
};

const tox: Reader = (tree, file) => {
  const sections = [...tree.text(file).matchAll(/^\[testenv:([\w-]+)\]((?:\n(?!\[).*)*)/gm)];
  return fromTable("tox", "tox -e", Object.fromEntries(sections.map(([, name, body]) => [name, body])));
};

const rake: Reader = (tree, file) => {
  const text = tree.text(file);
  const generated = [...text.matchAll(/(TestTask|RSpec::Core::RakeTask)\.(?:new|create)[ (]*(?::(\w+))?/g)].map(
    ([line, kind, name = kind === "TestTask" ? "test" : "spec"]) => [name, line],
  );
  const written = [...text.matchAll(/^task[ (]+[:'"]?(\w+)['"]?(.*?)(?: do.*)?$((?:\n[ \t].*)*)/gm)].map(
    ([, name, needs = "", lines]) => [name, [...(needs.match(/\w+/g) ?? []).map((need) => `rake ${need}`), lines]],
  );
  return fromTable("rake", "bundle exec rake", Object.fromEntries([...written, ...generated]));
};

const READERS: [glob: string, read: Reader][] = [
  ["package.json", npm],
  ["deno.json{,c}", (tree, file) => fromTable("deno", "deno task", tree.json(file).tasks)],
  ["composer.json", (tree, file) => fromTable("composer", "composer", tree.json(file).scripts)],
  ["{,GNU}makefile", recipes("make", /^(\w[\w./ -]*?) *::?(?![:=])([^#\n]*)/)],
  ["{,.}justfile", recipes("just", /^(?:alias +(?=\S+ +:=)|@)?([\w-]+)[^:\n]*:=?([^#\n]*)/)],
  ["Taskfile{,.dist}.{yml,yaml}", taskfile],
  ["{,.}mise.toml", async (tree, file) => fromTable("mise", "mise run", valueAt(await tree.data(file), "tasks"))],
  ["pyproject.toml", pyproject],
  ["tox.ini", tox],
  ["noxfile.py", recipes("nox", /^@(?:nox\.)?session.*\ndef (\w+)()/, "nox -s")],
  ["Rakefile", rake],
  ["project.json", (tree, file) => fromTable("nx", "npx nx", tree.json(file).targets)],
];

const SCRIPTS = /^(?:(?:scripts?|bin)\/)?(?:run[-_]?)?(build|tests?|lint|format|check)(?:\.(?:sh|ps1|cmd|bat))?$/i;

/** What a folder's task runners and scripts offer. */
export async function tasksIn(tree: FileTree, folder: string): Promise<Task[]> {
  const tasks: Task[] = [];
  for (const [glob, read] of READERS)
    for (const file of tree.match([glob], folder))
      tasks.push(...(await read(tree, file)).map((task) => ({ ...task, file })));
  for (const file of ["", "script", "scripts", "bin"].flatMap((inner) => tree.filesIn(posix.join(folder, inner)))) {
    const path = folder === "." ? file : file.slice(folder.length + 1);
    const name = SCRIPTS.exec(path)?.[1]?.toLowerCase();
    if (name && (path.includes(".") || tree.text(file).startsWith("#!")))
      tasks.push({ runner: "script", name, command: `./${path}`, body: tree.text(file), file });
  }
  return tasks;
}
