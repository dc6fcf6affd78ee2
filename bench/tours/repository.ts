import { execFileSync } from "node:child_process";

export const SIZE = { files: 10_000, commits: 5000, tours: 100, steps: 15 };
const FUNCTIONS_PER_FILE = 12;
const LINES_PER_FUNCTION = 7;

interface Source {
  path: string;
  header: string[];
  functions: string[][];
}

const pathOf = (id: number) => `src/area${id % 20}/part${Math.floor(id / 20) % 20}/module${id}.ts`;

const functionOf = (name: string) => [
  `export function ${name}(order: Order): number {`,
  "  if (!order) return 0;",
  `  const total = lookUp("${name}", order.items);`,
  "  log(total);",
  "  return total;",
  "}",
  "",
];

function sourceOf(id: number): Source {
  const used = [id >> 1, id >> 4, id % 50].map(
    (other) => `import { work${other}Step0 } from "../../../${pathOf(other)}";`,
  );
  const functions = Array.from({ length: FUNCTIONS_PER_FILE }, (_, at) => functionOf(`work${id}Step${at}`));
  return { path: pathOf(id), header: [...used, ""], functions };
}

const data = (text: string) => `data ${Buffer.byteLength(text)}\n${text}\n`;
const put = (path: string, text: string) => `M 100644 inline ${path}\n${data(text)}`;
const save = ({ path, header, functions }: Source) => put(path, [header, ...functions].flat().join("\n"));

/**
 * Builds a repository whose tours were added all along its history. Each commit inserts lines in a file
 * that tours point at, and now and then renames it, or deletes a function or moves it to another file.
 */
export function generateRepository(root: string) {
  const sources = Array.from({ length: SIZE.files }, (_, id) => sourceOf(id));
  const toured = (n: number) => sources[(n % (SIZE.tours * SIZE.steps)) * 6];
  const stream: string[] = [];
  const commit = (n: number, changes: string[]) =>
    stream.push(
      `commit refs/heads/main\ncommitter Bench <bench@example.com> ${1_700_000_000 + n * 60} +0000\n${data("Change")}`,
      ...changes,
    );

  commit(0, [
    put("package.json", '{"name": "large", "main": "src/area19/part19/module9999.ts"}'),
    ...sources.map(save),
  ]);
  for (let n = 1; n < SIZE.commits; n++) {
    const source = toured(n * 7);
    const changes = [];
    source.header.unshift(`// Revision ${n}`);
    if (n % 41 === 0) {
      changes.push(`D ${source.path}\n`);
      source.path = source.path.replace("module", "moved");
    }
    if (n % 53 === 0) source.functions.splice(5, 1);
    if (n % 59 === 0) {
      sources[n].functions.push(...source.functions.splice(5, 1));
      changes.push(save(sources[n]));
    }
    changes.push(save(source));
    if (n % 40 === 1 && n < 40 * SIZE.tours) {
      const tour = (n - 1) / 40;
      const steps = Array.from({ length: SIZE.steps }, (_, at) => {
        const { path, header } = toured(tour * SIZE.steps + at);
        return {
          file: path,
          line: header.length + 5 * LINES_PER_FUNCTION + 1 + (at % LINES_PER_FUNCTION),
          description: `Stop ${at}.`,
        };
      });
      changes.push(put(`.tours/tour${tour}.tour`, JSON.stringify({ title: `Tour ${tour}`, steps }, null, 2)));
    }
    commit(n, changes);
  }
  const git = (args: string[], input?: string) => execFileSync("git", args, { cwd: root, input });
  git(["init", "-q", "-b", "main"]);
  git(["fast-import", "--quiet"], stream.join(""));
  git(["reset", "-q", "--hard"]);
}
