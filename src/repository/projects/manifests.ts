import { posix } from "node:path";
import { textsIn, valueAt } from "../../base/data/values.ts";
import type { FileTree } from "./file-tree.ts";
import { resolveModule, resolvePython } from "./module-paths.ts";

export interface EntryPoint {
  file: string;
  symbol?: string;
  /** True for what others import, false for what is run. */
  library: boolean;
  /** What the manifest calls it. */
  as: string;
}

export interface ManifestPlace {
  tree: FileTree;
  manifest: string;
  folder: string;
}

/** What a manifest says of its package. The files that it names need not exist. */
interface Declaration {
  name?: unknown;
  entries?: (Omit<EntryPoint, "file"> & { file: string | undefined })[];
  publicFiles?: (string | undefined)[];
}

/** Gives undefined for a manifest that declares no package of its own. */
type ManifestReader = (
  place: ManifestPlace,
  files: ReadonlySet<string>,
) => Declaration | undefined | Promise<Declaration>;

const command = (file: string | undefined, symbol?: string) => ({ file, symbol, library: false, as: "a command" });

const readPackageJson: ManifestReader = ({ tree, manifest, folder }, files) => {
  const json = tree.json(manifest);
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
      ...textsIn(json.bin).map((bin) => command(sourceOf(bin))),
      { file: first(started), library: false, as: "what its start script runs" },
      { file: main ?? first(["index", "main"]), library: true, as: "the main module" },
    ],
    publicFiles: textsIn([json.bin, json.main, json.exports]).map(sourceOf),
  };
};

const readPythonProject: ManifestReader = async ({ tree, manifest, folder }, files) => {
  const text = tree.text(manifest);
  const toml = manifest.endsWith(".toml") ? await tree.data(manifest) : undefined;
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
    .map(([module = "", symbol]) => command(fileOf(module), symbol));
  const main = fileOf(String(name).toLowerCase().replaceAll("-", "_"));
  return { name, entries: [{ file: main, library: true, as: "the package" }, ...commands] };
};

const readCargoToml: ManifestReader = async ({ tree, manifest, folder }) => {
  const toml = await tree.data(manifest);
  const binaries = [...textsIn([valueAt(toml, "bin")].flat().map((bin) => valueAt(bin, "path"))), "src/main.rs"];
  const [library = "src/lib.rs"] = textsIn(valueAt(toml, "lib", "path"));
  return {
    name: valueAt(toml, "package", "name"),
    entries: [
      ...binaries.map((file) => ({ file: posix.join(folder, file), symbol: "main", library: false, as: "a binary" })),
      { file: posix.join(folder, library), library: true, as: "the crate's root" },
    ],
  };
};

export const goModuleName = (goMod: string): string | undefined => /^module\s+"?([^\s"]+)/m.exec(goMod)?.[1];

const readGoMod: ManifestReader = ({ tree, manifest, folder }) => {
  const name = goModuleName(tree.text(manifest));
  const file = posix.join(folder, `${posix.basename(name?.replace(/\/v\d+$/, "") ?? "")}.go`);
  return { name, entries: [{ file, library: true, as: "the module" }] };
};

/** Kotlin compiles the functions of `main.kt` into the class `MainKt`, and its folders need not spell the package. */
function kotlinFileOf(className: string, { tree, folder }: ManifestPlace): string | undefined {
  const [, owner = "", stem] = /^(?:(.+)\.)?(\w+)Kt$/.exec(className) ?? [];
  const namesakes = stem ? tree.match([`**/${stem}.kt`], folder) : [];
  return namesakes.find((path) => (/^package ([\w.]+)/m.exec(tree.text(path))?.[1] ?? "") === owner);
}

const readJvmBuild: ManifestReader = (place) => {
  const { tree, manifest } = place;
  const setting = /(?:mainClass(?:Name)?|start-class|Main-Class)\b[^\n]{0,40}?[>"']([a-z]\w*(?:\.\w+)+|\w+Kt\b)/;
  const main = setting.exec(tree.text(manifest))?.[1];
  if (!main) return {};
  const ending = `/${main.replaceAll(".", "/")}.`;
  const file = kotlinFileOf(main, place) ?? tree.files.find((path) => path.includes(ending));
  return { entries: [{ file, symbol: "main", library: false, as: "the main class" }] };
};

const readCsproj: ManifestReader = ({ folder }) => ({
  entries: [{ file: posix.join(folder, "Program.cs"), symbol: "Main", library: false, as: "the program" }],
});

const readGem: ManifestReader = ({ tree, manifest, folder }, files) => {
  if (!manifest.endsWith(".gemspec")) return tree.match(["*.gemspec"], folder).length > 0 ? undefined : {};
  const text = tree.text(manifest);
  const name = /(?:\.name\s*=|Specification\.new)[ (]*["']([\w.-]+)["']/.exec(text)?.[1] ?? posix.parse(manifest).name;
  const main = [name, name.replaceAll("-", "/")]
    .map((path) => posix.join(folder, "lib", `${path}.rb`))
    .find((path) => files.has(path));
  const symbol = main && posix.parse(main).name.replace(/(?:^|[_-])(\w)/g, (_, letter) => letter.toUpperCase());
  const executables = /^[^#\n]*\.executables\b(.*)/m.exec(text)?.[1];
  const scripts = executables
    ? tree.filesIn(posix.join(folder, /\.bindir\s*=\s*["'](\w+)/.exec(text)?.[1] ?? "bin"))
    : [];
  const listed = scripts.filter((path) => executables?.split(/[^\w.-]+/).includes(posix.basename(path)));
  // A list that is computed takes the whole folder, in which Bundler also puts two scripts for developers.
  const commands = listed.length > 0 ? listed : scripts.filter((path) => !/\/(console|setup)$/.test(path));
  return {
    name,
    entries: [
      ...commands.map((file) => command(file)),
      { file: main, symbol, library: true, as: "the gem's main file" },
    ],
  };
};

const readComposerJson: ManifestReader = ({ tree, manifest, folder }) => {
  const { name, bin } = tree.json(manifest);
  return { name, entries: textsIn(bin).map((path) => command(posix.join(folder, path))) };
};

/** CMake and Meson have a file in every folder. The outermost is the package, and those below it are its parts. */
const readNativeProject: ManifestReader = ({ tree, manifest, folder }, files) => {
  const parents = folder === "." ? [] : folder.split("/").map((_, depth, names) => names.slice(0, depth));
  if (parents.some((names) => files.has(posix.join(...names, posix.basename(manifest))))) return undefined;
  return { name: /^[ \t]*project\s*\(\s*["']?([\w.+-]+)/im.exec(tree.text(manifest))?.[1] };
};

export const READERS = {
  readPackageJson,
  readPythonProject,
  readCargoToml,
  readGoMod,
  readJvmBuild,
  readCsproj,
  readGem,
  readComposerJson,
  readNativeProject,
};
