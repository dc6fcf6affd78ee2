import { posix } from "node:path";
import { parse as parseToml } from "smol-toml";
import { parseConfig } from "../../base/data/json-edit.ts";
import { textsIn, valueAt } from "../../base/data/values.ts";
import { resolveModule, resolvePython } from "./module-paths.ts";

interface EntryPoint {
  file: string;
  symbol?: string;
  /** True for what others import, false for what is run. */
  library: boolean;
  /** What the manifest calls it. */
  as: string;
}

export interface Package {
  kind: "npm" | "python" | "cargo" | "go" | "jvm" | "other";
  name: string;
  folder: string;
  manifest: string;
  entries: EntryPoint[];
}

interface Manifest {
  path: string;
  folder: string;
  text: string;
  files: ReadonlySet<string>;
}

type Declared = Omit<EntryPoint, "file"> & { file: string | undefined };
type Reader = (manifest: Manifest) => { name?: unknown; entries: Declared[] };

const npm: Reader = ({ path, folder, text, files }) => {
  const json = parseConfig(text, path);
  const sourceOf = (declared: string): string | undefined => {
    const path = posix.normalize(declared);
    const inner = path.replace(/^(dist|build|out|lib)\/((esm?|cjs|types|src)\/)?/, "");
    const built = /^(dist|build|out)\//.test(path) ? [inner, `bin/${inner}`] : [];
    const found = (inner === path ? [path, `src/${path}`] : [`src/${inner}`, ...built, path])
      .map((place) => resolveModule(files, posix.join(folder, place)))
      .find(Boolean);
    // A command's script often has no extension.
    return (
      found ??
      (posix.extname(path) === "" && files.has(posix.join(folder, path)) ? posix.join(folder, path) : undefined)
    );
  };
  const first = (values: unknown): string | undefined => textsIn(values).map(sourceOf).find(Boolean);
  const started = textsIn([valueAt(json, "scripts", "start"), valueAt(json, "scripts", "dev")]).flatMap(
    (script) => script.match(/[\w./-]+\.[cm]?[jt]sx?\b/g) ?? [],
  );
  const main = first([valueAt(json, "exports", ".") ?? json.exports, json.main, json.module]);
  return {
    name: json.name,
    entries: [
      ...textsIn(json.bin).map((bin) => ({ file: sourceOf(bin), library: false, as: "a command" })),
      { file: first(started), library: false, as: "what its start script runs" },
      { file: main ?? first(["index", "main"]), library: true, as: "the main module" },
    ],
  };
};

const python: Reader = ({ path, folder, text, files }) => {
  const toml = path.endsWith(".toml") ? parseToml(text) : undefined;
  const name = toml
    ? (valueAt(toml, "project", "name") ?? valueAt(toml, "tool", "poetry", "name"))
    : /\bname\s*=\s*["']?([\w.-]+)/.exec(text)?.[1];
  const scripts = toml
    ? textsIn([valueAt(toml, "project", "scripts"), valueAt(toml, "tool", "poetry", "scripts")])
    : (text.split("console_scripts")[1]?.match(/[\w.]+:\w+/g) ?? []);
  const fileOf = (module: string): string | undefined =>
    [folder, posix.join(folder, "src")].map((root) => resolvePython(files, root, module)).find(Boolean);
  const commands = scripts
    .map((script) => script.split(":"))
    .map(([module = "", symbol]) => ({ file: fileOf(module), symbol, library: false, as: "a command" }));
  const main = fileOf(String(name).toLowerCase().replaceAll("-", "_"));
  return { name, entries: [{ file: main, library: true, as: "the package" }, ...commands] };
};

const cargo: Reader = ({ folder, text }) => {
  const toml = parseToml(text);
  const binaries = [...textsIn([toml.bin].flat().map((bin) => valueAt(bin, "path"))), "src/main.rs"];
  const [library = "src/lib.rs"] = textsIn(valueAt(toml, "lib", "path"));
  return {
    name: valueAt(toml, "package", "name"),
    entries: [
      ...binaries.map((file) => ({ file: posix.join(folder, file), symbol: "main", library: false, as: "a binary" })),
      { file: posix.join(folder, library), library: true, as: "the crate's root" },
    ],
  };
};

const go: Reader = ({ folder, text }) => {
  const name = /^module\s+"?([^\s"]+)/m.exec(text)?.[1];
  const file = posix.join(folder, `${posix.basename(name?.replace(/\/v\d+$/, "") ?? "")}.go`);
  return { name, entries: [{ file, library: true, as: "the module" }] };
};

const jvm: Reader = ({ text, files }) => {
  const main = /(?:mainClass(?:Name)?|start-class|Main-Class)\b[^\n]{0,40}?[>"']([a-z]\w*(?:\.\w+)+)/.exec(text)?.[1];
  const ending = main && `/${main.replaceAll(".", "/")}.`;
  const file = ending && [...files].find((path) => path.includes(ending));
  return { entries: [{ file, symbol: "main", library: false, as: "the main class" }] };
};

const READERS: [RegExp, Package["kind"], Reader][] = [
  [/^package\.json$/, "npm", npm],
  [/^(pyproject\.toml|setup\.py|setup\.cfg)$/, "python", python],
  [/^Cargo\.toml$/, "cargo", cargo],
  [/^go\.mod$/, "go", go],
  [/^(pom\.xml|build\.gradle(\.kts)?|build\.sbt)$/, "jvm", jvm],
  [/^(Gemfile|composer\.json|mix\.exs|pubspec\.yaml|Package\.swift|.+\.csproj)$/, "other", () => ({ entries: [] })],
];

export const isManifest = (path: string): boolean => READERS.some(([name]) => name.test(posix.basename(path)));

/** Throws if the manifest does not parse. */
export function readPackage(path: string, text: string, files: ReadonlySet<string>): Package {
  const [, kind, read] = READERS.find(([name]) => name.test(posix.basename(path))) as (typeof READERS)[number];
  const folder = posix.dirname(path);
  const { name, entries } = read({ path, folder, text, files });
  const real = entries.filter((entry): entry is EntryPoint => entry.file !== undefined && files.has(entry.file));
  return {
    kind,
    name: typeof name === "string" ? name : posix.basename(folder),
    folder,
    manifest: path,
    entries: real,
  };
}
