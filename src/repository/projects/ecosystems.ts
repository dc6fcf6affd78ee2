import { posix } from "node:path";
import { isCodeFile, roleOf } from "./file-roles.ts";
import type { FileTree } from "./file-tree.ts";
import type { ManifestPlace, READERS } from "./manifests.ts";

export type PackageKind = "npm" | "python" | "cargo" | "go" | "jvm" | "other";

export interface Ecosystem {
  id: string;
  name: string;
  /** The names of the files that show a folder to use it. */
  manifest: RegExp;
  /**
   * Its packages, declared by the same files unless this names others. The reader of their names and entry points is
   * given by name, so that only a caller who asks for packages loads it.
   */
  package?: { kind?: PackageKind; manifest?: RegExp; reader?: keyof typeof READERS };
  /** Finds in a manifest the version of the language that it asks for. */
  version?: RegExp;
  /** Its source files. */
  code: RegExp;
  compiled?: boolean;
  /** Its code runs as it is, so an app may have nothing to build. */
  interpreted?: boolean;
  /** Its manifests name exact versions, and a lockfile is not the custom. */
  pinsVersions?: boolean;
  /** The commands that its own tools give a project. `test` is asked only where there are tests. */
  build?(place: ManifestPlace): string | false;
  test?(place: ManifestPlace): string | false;
}

const wrapped = ({ tree, folder }: ManifestPlace, wrapper: string, plain: string): string =>
  tree.isFile(posix.join(folder, wrapper)) ? `./${wrapper}` : plain;

export function pythonRunner(tree: FileTree, folder: string): string {
  const [lock] = [folder, "."].flatMap((place) => tree.match(["{uv,poetry,pdm}.lock"], place));
  return lock ? `${posix.basename(lock, ".lock")} run ` : "";
}

function pythonTests({ tree, folder }: ManifestPlace): string {
  const settings = tree.match(["{pyproject.toml,setup.cfg,setup.py,tox.ini,pytest.ini,*requirements*.txt}"], folder);
  const files = tree.filesUnder(folder).filter((path) => /(^|\/)(test_\w+|conftest)\.py$/.test(path));
  const isPytest = [...settings, ...files.slice(0, 5)].some((path) => /pytest|^def test_/m.test(tree.text(path)));
  const other = tree.isFile(posix.join(folder, "manage.py")) ? "python manage.py test" : "python -m unittest discover";
  return pythonRunner(tree, folder) + (isPytest ? "pytest" : other);
}

const fixed = (build: string, test: string): Pick<Ecosystem, "build" | "test"> => ({
  build: () => build,
  test: () => test,
});
const JVM_PACKAGE = { kind: "jvm", reader: "readJvmBuild" } as const;
const JVM = { code: /\.(java|kt|scala|groovy)$/, compiled: true, pinsVersions: true };
const NATIVE = { code: /\.(c|cc|cpp|cxx)$/, compiled: true, pinsVersions: true };

export const ECOSYSTEMS: Ecosystem[] = [
  {
    id: "node",
    name: "Node.js",
    manifest: /^(package\.json|deno\.jsonc?)$/,
    package: { kind: "npm", manifest: /^package\.json$/, reader: "readPackageJson" },
    version: /"node"\s*:\s*"([^"]+)"/,
    code: /\.[cm]?[jt]sx?$/,
  },
  {
    id: "python",
    name: "Python",
    manifest: /^(pyproject\.toml|setup\.py|requirements\.txt|Pipfile)$/,
    package: { kind: "python", manifest: /^(pyproject\.toml|setup\.py|setup\.cfg)$/, reader: "readPythonProject" },
    version: /^requires-python *= *"([^"]+)"/m,
    code: /\.py$/,
    interpreted: true,
    build: ({ tree, manifest, folder }) =>
      /^\[build-system\]|\bsetup\(/m.test(tree.text(manifest) + tree.text(posix.join(folder, "setup.py"))) &&
      (pythonRunner(tree, folder).replace("run ", "build") || "python -m build"),
    test: pythonTests,
  },
  {
    id: "go",
    name: "Go",
    manifest: /^go\.mod$/,
    package: { kind: "go", reader: "readGoMod" },
    version: /^go (\S+)/m,
    code: /\.go$/,
    compiled: true,
    ...fixed("go build ./...", "go test ./..."),
  },
  {
    id: "rust",
    name: "Rust",
    manifest: /^Cargo\.toml$/,
    package: { kind: "cargo", reader: "readCargoToml" },
    version: /^rust-version *= *"([^"]+)"/m,
    code: /\.rs$/,
    compiled: true,
    build: () => "cargo build",
    test: ({ tree, manifest }) =>
      /^\[workspace\]/m.test(tree.text(manifest)) ? "cargo test --workspace" : "cargo test",
  },
  {
    id: "java",
    name: "Maven",
    manifest: /^pom\.xml$/,
    package: JVM_PACKAGE,
    ...JVM,
    build: (place) => `${wrapped(place, "mvnw", "mvn")} package`,
    test: (place) => `${wrapped(place, "mvnw", "mvn")} test`,
  },
  {
    id: "java",
    name: "Gradle",
    manifest: /^(build|settings)\.gradle(\.kts)?$/,
    package: { ...JVM_PACKAGE, manifest: /^build\.gradle(\.kts)?$/ },
    ...JVM,
    build: (place) => `${wrapped(place, "gradlew", "gradle")} build`,
    test: (place) => `${wrapped(place, "gradlew", "gradle")} test`,
  },
  {
    id: "scala",
    name: "sbt",
    manifest: /^build\.sbt$/,
    package: JVM_PACKAGE,
    ...JVM,
    ...fixed("sbt compile", "sbt test"),
  },
  {
    id: "dotnet",
    name: ".NET",
    manifest: /\.(slnx?|[cf]sproj|vbproj)$/,
    package: { manifest: /\.csproj$/, reader: "readCsproj" },
    ...JVM,
    code: /\.(cs|fs|vb)$/,
    ...fixed("dotnet build", "dotnet test"),
  },
  {
    id: "ruby",
    name: "Ruby",
    manifest: /^Gemfile$|\.gemspec$/,
    package: { reader: "readGem" },
    code: /\.rb$/,
    interpreted: true,
    build: ({ tree, folder }) =>
      tree.match(["*.gemspec"], folder).map((spec) => `gem build ${posix.basename(spec)}`)[0] ?? false,
    test: ({ tree, folder }) =>
      tree.match(["spec/**/*_spec.rb"], folder).length > 0
        ? "bundle exec rspec"
        : tree.isFile(posix.join(folder, "bin/rails")) && "bin/rails test",
  },
  {
    id: "php",
    name: "PHP",
    manifest: /^composer\.json$/,
    package: { reader: "readComposerJson" },
    version: /"php"\s*:\s*"([^"]+)"/,
    code: /\.php$/,
    interpreted: true,
    test: ({ tree, manifest }) =>
      /pestphp\/pest"/.test(tree.text(manifest))
        ? "vendor/bin/pest"
        : /phpunit/.test(tree.text(manifest)) && "vendor/bin/phpunit",
  },
  {
    id: "cpp",
    name: "CMake",
    manifest: /^CMakeLists\.txt$/,
    package: { reader: "readNativeProject" },
    ...NATIVE,
    ...fixed("cmake -B build && cmake --build build", "ctest --test-dir build"),
  },
  {
    id: "cpp",
    name: "Meson",
    manifest: /^meson\.build$/,
    package: { reader: "readNativeProject" },
    ...NATIVE,
    ...fixed("meson setup build && meson compile -C build", "meson test -C build"),
  },
  {
    id: "cpp",
    name: "Autotools",
    manifest: /^configure\.ac$/,
    ...NATIVE,
    ...fixed("autoreconf -i && ./configure && make", "make check"),
  },
  {
    id: "bazel",
    name: "Bazel",
    manifest: /^((MODULE|BUILD)\.bazel|WORKSPACE(\.bazel)?)$/,
    code: /\.\w+$/,
    pinsVersions: true,
    ...fixed("bazel build //...", "bazel test //..."),
  },
  {
    id: "pants",
    name: "Pants",
    manifest: /^pants\.toml$/,
    code: /\.\w+$/,
    ...fixed("pants package ::", "pants test ::"),
  },
  {
    id: "swift",
    name: "Swift",
    manifest: /^Package\.swift$/,
    package: {},
    code: /\.swift$/,
    compiled: true,
    ...fixed("swift build", "swift test"),
  },
  {
    id: "elixir",
    name: "Elixir",
    manifest: /^mix\.exs$/,
    package: {},
    code: /\.exs?$/,
    ...fixed("mix compile", "mix test"),
  },
  {
    id: "dart",
    name: "Dart",
    manifest: /^pubspec\.yaml$/,
    package: {},
    code: /\.dart$/,
    test: ({ tree, manifest }) => (/\bsdk: *flutter\b/.test(tree.text(manifest)) ? "flutter test" : "dart test"),
  },
];

const MOST_FILES_SEARCHED = 200;

/** A file with tests in this language under a folder. Rust keeps them in its source files. */
export function testFileIn(tree: FileTree, folder: string, { code, id }: Ecosystem): string | undefined {
  const files = tree.filesUnder(folder).filter((path) => code.test(path) && isCodeFile(path));
  const holdsTests = (path: string): boolean => /test|spec|assert|expect/i.test(tree.text(path));
  if (id === "rust")
    return files.slice(0, MOST_FILES_SEARCHED).find((path) => /#\[(\w+::|cfg\()?test\b/.test(tree.text(path)));
  return files.find((path) => /test|spec/i.test(path) && roleOf(path) === "test" && holdsTests(path));
}
