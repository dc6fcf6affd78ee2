import { posix } from "node:path";
import { valueAt } from "../../base/data/values.ts";
import { escapeMarkdown } from "../../base/text/markdown.ts";
import { plural } from "../../base/text/wording.ts";
import { roleOf } from "../../repository/projects/file-roles.ts";
import type { FileTree } from "../../repository/projects/file-tree.ts";
import { commandsFor, namedTask, type Repository } from "../../repository/projects/repository.ts";
import { packageManager } from "../../repository/projects/tasks.ts";
import type { Project } from "../../repository/projects/workspaces.ts";
import { judge } from "../criteria/checks.ts";
import { pipelines } from "../criteria/commands.ts";
import { TABLE } from "../criteria/table.ts";

const MOST_LISTED = 15;
const FRAMEWORKS =
  /(?:^|["'/>\s])(typescript|react|next|vue|svelte|angular|express|fastify|nestjs|vite|vitest|jest|mocha|playwright|django|flask|fastapi|pytest|sqlalchemy|pydantic|tokio|axum|clap|gin-gonic|cobra|spring-boot|junit|xunit|nunit|rails|rspec|laravel|symfony|phpunit)(?=["'/<>=~[ -])/gim;
const OTHER_TASKS: [label: string, names: RegExp[]][] = [
  ["Lint", [/^lint$/, /^(style|cs|sniffer|rubocop)$/]],
  ["Format", [/^(format|fmt)$/]],
  ["Check types", [/^(type-?check|check[:-]types|typing|types|mypy|phpstan)$/]],
  ["Check", [/^check$/]],
  ["Run", [/^dev$/, /^(start|serve|run)$/]],
];
const INSTALLS: [file: string, command: string][] = [
  ["uv.lock", "uv sync"],
  ["poetry.lock", "poetry install"],
  ["pdm.lock", "pdm install"],
  ["requirements.txt", "pip install -r requirements.txt"],
  ["Gemfile", "bundle install"],
  ["composer.json", "composer install"],
];
const SETTINGS: [files: string, pattern: RegExp, says: (value: string) => string][] = [
  [".editorconfig", /^\[\*\][^[]*?^indent_style *= *(\w+)/m, (style) => `Indent with ${style}s`],
  [".editorconfig", /^\[\*\][^[]*?^indent_size *= *(\d+)/m, (size) => `One indent is ${size} wide`],
  [
    "{.prettierrc*,prettier.config.*,biome.json*,pyproject.toml,{,.}ruff.toml,{,.}rustfmt.toml,.clang-format}",
    /(?:printWidth|lineWidth|line-length|^max_width|ColumnLimit)"?\s*[:=]\s*(\d+)/m,
    (width) => `Lines are at most ${width} characters`,
  ],
  ["{.prettierrc*,prettier.config.*}", /singleQuote"?\s*:\s*(true)/, () => "Strings take single quotes"],
  ["{.prettierrc*,prettier.config.*}", /\bsemi"?\s*:\s*(false)/, () => "Statements take no semicolon"],
  ["tsconfig{,.base}.json", /^[^/\n]*"strict"\s*:\s*(true)/m, () => "TypeScript is strict"],
  ["package.json", /"type"\s*:\s*"(module)"/, () => "JavaScript files are ES modules"],
  [
    "{commitlint.config.*,.commitlintrc*}",
    /(config-conventional)/,
    () => "Commit messages follow Conventional Commits",
  ],
];

const code = (text: string): string => `\`${text.replaceAll("`", "")}\``;

export function summaryOf({ tree }: Repository, { manifests }: Project): string | undefined {
  const described = manifests.map(({ path }) =>
    path.endsWith(".json")
      ? valueAt(tree.json(path), "description")
      : /^description *= *"(?:"")?\s*([^"]+)"+$/m.exec(tree.text(path))?.[1],
  );
  const summary = described.find((text) => typeof text === "string" && text.trim());
  return summary ? escapeMarkdown(String(summary).trim()) : undefined;
}

export const stackOf = ({ tree }: Repository, projects: readonly Project[]): string[] =>
  projects
    .flatMap(({ manifests }) => manifests)
    .slice(0, MOST_LISTED)
    .map(({ path, ecosystem }) => {
      const json = path.endsWith("package.json") ? tree.json(path) : undefined;
      const text = json
        ? JSON.stringify(Object.keys({ ...(json.dependencies as object), ...(json.devDependencies as object) }))
        : tree.text(path).replace(/^\s*(name|description|keywords|#).*/gm, "");
      const version = ecosystem.version?.exec(tree.text(path))?.[1];
      const libraries = [...new Set([...text.matchAll(FRAMEWORKS)].map(([, name = ""]) => name.toLowerCase()))];
      return `${ecosystem.name}${version ? ` ${code(version)}` : ""}${libraries.length > 0 ? `, with ${libraries.join(", ")}` : ""} (${code(path)})`;
    });

/** Each command as it is typed in the root, under a label such as "Test". */
export function commandsOf(repository: Repository, project: Project): { label: string; line: string }[] {
  const { tree, tasks } = repository;
  const { folder } = project;
  const has = (file: string): boolean => tree.isFile(posix.join(folder, file));
  const manager = packageManager(tree, folder);
  const installs = [
    has("package.json") && (manager === "npm" && has("package-lock.json") ? "npm ci" : `${manager} install`),
    INSTALLS.find(([file]) => has(file))?.[1],
  ];
  const ways = (job: "build" | "test"): string[] => {
    const all = commandsFor(job, project, repository);
    const isWrapped = all[0] && !all[0].ecosystem && project.manifests.length === 1;
    return all.slice(0, isWrapped ? 1 : undefined).map(({ command }) => command);
  };
  const labelled: [string, (string | false | undefined)[]][] = [
    ["Install", installs],
    ["Build", ways("build")],
    ["Test", ways("test")],
    ...OTHER_TASKS.map(([label, names]): [string, (string | undefined)[]] => [
      label,
      [namedTask(tasks.get(folder) ?? [], names)?.command],
    ]),
    ["Run the commit hooks", [has(".pre-commit-config.yaml") && "pre-commit run --all-files"]],
  ];
  const place = folder === "." ? "" : `cd ${/\s/.test(folder) ? `"${folder}"` : folder} && `;
  return labelled.flatMap(([label, commands]) =>
    commands.flatMap((command) => (command ? { label, line: `${label}: ${code(place + command)}` } : [])),
  );
}

export function layoutOf(tree: FileTree, parent: string): string[] {
  const inside = (outer: string): string[] =>
    tree.folders.filter(
      (folder) =>
        folder !== outer &&
        posix.dirname(folder) === outer &&
        !/^[._]/.test(posix.basename(folder)) &&
        tree.filesUnder(folder).length > 0,
    );
  const names = {
    source: "code",
    test: "tests",
    example: "examples",
    generated: "generated, not to be edited",
    vendored: "vendored, not to be edited",
    docs: "documentation",
    config: "configuration",
    other: "other files",
  };
  return inside(parent)
    .flatMap((folder) =>
      /(^|\/)(src|packages|apps|crates)$/.test(folder) &&
      inside(folder).length > 1 &&
      inside(folder).length <= MOST_LISTED
        ? inside(folder)
        : folder,
    )
    .slice(0, 2 * MOST_LISTED)
    .map((folder) => {
      const roles = tree.filesUnder(folder).map(roleOf);
      const count = (role: string): number => roles.filter((other) => other === role).length;
      const isProduct = count("source") > roles.length / 10;
      const [main = "other"] = isProduct
        ? (["source"] as const)
        : [...new Set(roles)].sort((a, b) => count(b) - count(a));
      return `${code(`${folder}/`)}: ${names[main]} (${plural(roles.length, "file")})`;
    });
}

export const conventionsOf = ({ tree }: Repository, folder: string): string[] =>
  SETTINGS.flatMap(([glob, pattern, says]) =>
    tree.match([glob], folder).flatMap((path) => {
      const value = pattern.exec(tree.text(path))?.[1];
      return value ? `${says(value)} (${code(path)})` : [];
    }),
  );

/** For each of these criteria that passes, its label and the file that shows it. */
export async function pointersTo(repository: Repository, labels: Record<string, string>): Promise<string[]> {
  const lines: string[] = [];
  for (const rule of [...TABLE.criteria, ...TABLE.extras].filter(({ id }) => id in labels)) {
    const { status, evidence } = await judge({ ...rule, runs: undefined, compiled: false }, repository);
    if (status === "pass" && evidence[0]) lines.push(`${labels[rule.id]}: ${code(evidence[0])}`);
  }
  return lines;
}

export function ciOf({ tree }: Repository): string[] {
  const files = pipelines(tree).slice(0, 5);
  return files.length > 0 ? [`CI: ${files.map(code).join(", ")}`] : [];
}
