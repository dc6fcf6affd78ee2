import { posix } from "node:path";
import { distance } from "fastest-levenshtein";
import { forEachChild, parse, type SyntaxNode } from "unbash";
import type { Problem } from "../../base/errors/problem.ts";
import { positionAt } from "../../base/text/lines.ts";
import { nearest } from "../../base/text/nearest.ts";
import { isCodeFile } from "../../repository/projects/file-roles.ts";
import type { FileTree } from "../../repository/projects/file-tree.ts";
import type { Repository } from "../../repository/projects/repository.ts";
import { checkCommand, type Finding } from "./commands.ts";
import { type Mention, mentionsIn } from "./mentions.ts";

const STAND_IN =
  /[<>{}$*[\]|…]|\.\.\.(?!$)|(^|[/_-])(path\/to|foo|bar|xxx+|your|my|some|name)([/_.-]|$)|(^|[/_-])([A-Z_]{2,}|X)(\/|$|\.(?!md$|txt$))/;
const OUTSIDE =
  /^([/~#@]|[\w+-]+:|[\w-]+(\.[\w-]+)*\.(com|org|io|dev|net|ai|sh|in)\/)|(^|\/)(node_modules|\.git|\.?venv|vendor\/bin)(\/|$)|^(dist|build|target|out|coverage)(\/|$)|\/generated(\/|$)/;
const OTHER_FILES = /\w\.(mdx?|rst|txt|jsonc?|ya?ml|toml|xml|ini|cfg|html|css|lock|csproj|sln|gradle)$/;
const RUNS_FILES = /^(node|tsx|python3?|bash|sh|ruby|php|pytest|pip3?|source|pwsh|uv|deno|bun|npx)$/;

const isFileName = (path: string): boolean => isCodeFile(path) || OTHER_FILES.test(path);

const listings = new WeakMap<FileTree, string>();

/** Every path in one text, which is far quicker to search than the list. */
function listingOf(tree: FileTree): string {
  const listing = listings.get(tree) ?? `/${tree.files.join("\n/")}\n`;
  listings.set(tree, listing);
  return listing;
}

/** Holds the commands and paths that one instruction file names against the repository. */
class Checker {
  readonly problems: Problem[] = [];
  checked = 0;

  /** `planned` are files that will be written along with this one. */
  constructor(
    readonly repository: Repository,
    readonly file: string,
    readonly planned: readonly string[],
  ) {}

  mention({ kind, text, line, hedged }: Mention): void {
    if (kind === "link")
      this.#record("missing_path", text, line, false, this.#path(text.replace(/[#?].*/, ""), "exact"));
    else if (kind === "span" && !/\s/.test(text))
      this.#record(
        "missing_path",
        text,
        line,
        hedged,
        this.#path(text.replace(/(:\d+(-\d+)?|(#|::).*)$/, ""), "loose"),
      );
    else this.#script(text, line, hedged);
  }

  #record(code: string, said: string, line: number, hedged: boolean, finding: Finding): void {
    if (!finding) return;
    this.checked++;
    const reason = finding.fault ?? finding.warning;
    const severity = finding.fault && !hedged ? "error" : "warning";
    if (reason) this.problems.push({ severity, code, message: `\`${said}\`: ${reason}`, file: this.file, line });
  }

  /** A `loose` path stands in prose, where it may be the tail of a longer one, or no path at all. */
  #path(written: string, manner: "exact" | "loose", folder = "."): Finding {
    const { tree, projects } = this.repository;
    const said = written.replace(/\/(\*.*|\.\.\.)$/, "/");
    if (!/^[\p{L}\p{N}_./ @+-]+$/u.test(said) || !/\w/.test(said) || OUTSIDE.test(said.replace(/^\.\//, "")))
      return undefined;
    const path = posix.normalize(said).replace(/\/$/, "");
    const isBare = !said.includes("/");
    const [top = ""] = path.split("/");
    const looksLikePath =
      isFileName(path) || (!isBare && (/^\.\/|\/$/.test(said) || (top !== ".." && tree.exists(top))));
    if (manner === "loose" && !looksLikePath) return undefined;
    const bases = [
      folder,
      posix.dirname(this.file),
      ...(manner === "loose" ? projects.map((project) => project.folder) : []),
    ];
    const places = [...new Set(bases)].map((base) => posix.join(base, path));
    if (places.some((place) => tree.exists(place) || this.planned.some((other) => `${other}/`.startsWith(`${place}/`))))
      return {};
    const tail = `/${path.replace(/^(\.\.\/)+/, "")}`;
    if (manner === "loose" && ["/", ".", "\n"].some((end) => listingOf(tree).includes(tail + end))) return {};
    const inside = places.filter((place) => !place.startsWith(".."));
    if (
      STAND_IN.test(path) ||
      inside.length === 0 ||
      inside.some((place) => tree.ignores(place) || tree.ignores(`${place}/file`))
    )
      return undefined;
    if (isBare && /^[A-Z]\w*\.js$/.test(path)) return undefined;
    const namesakes = tree.files.filter((other) => other.endsWith(`/${posix.basename(path)}`));
    const slips = tree.filesIn(posix.dirname(path)).filter((other) => distance(other, path) <= 3);
    const [likely] = nearest(path, [...slips, ...namesakes], 1);
    const reason = `there is no such path.${likely && !isBare ? ` Did you mean ${likely}?` : ""}`;
    // A bare name or an import in prose is often a kind of file, not a file.
    const isVague = manner === "loose" && (isBare ? !/^[A-Z_]+\.md$/.test(path) : /^\.\.?\/.*(?<!\.sh|w)$/.test(said));
    return isVague ? { warning: reason } : { fault: reason };
  }

  #script(script: string, firstLine: number, hedged: boolean): void {
    const { tree } = this.repository;
    let folder: string | undefined;
    let movedOn = 0;
    const visit = (node: SyntaxNode): void => {
      forEachChild(node, visit);
      if (node.type !== "Command" || !node.name) return;
      const words = [node.name, ...node.args].map((word) => (word.type === "Word" ? word.value : word.text));
      const [program = "", ...args] = words;
      const line = firstLine + positionAt(script, node.pos).line - 1;
      if (program === "cd") {
        const target = args[0] ?? "";
        folder = [posix.join(folder ?? ".", target, "."), posix.join(target, ".")]
          .map((place) => place.replace(/\/$/, ""))
          .find((place) => tree.exists(place));
        movedOn = line;
        this.#record(
          "missing_path",
          `cd ${target}`,
          line,
          hedged || /\bgit clone|mkdir/.test(script),
          folder ? {} : this.#path(target, "exact"),
        );
        return;
      }
      // The lines of a block are as often alternatives as steps, so a `cd` binds only its own line.
      const isTemplate = words
        .slice(0, 3)
        .some((word) => /[<>[\]${*…]|\.\.\.$|^[A-Z_]{2,}$/.test(word) && word !== "./...");
      const finding = isTemplate
        ? undefined
        : checkCommand(words, this.repository, movedOn === line ? folder : undefined);
      this.#record("unknown_command", words.join(" "), line, hedged, finding);
      const files = RUNS_FILES.test(program)
        ? args.filter((word, at) => isFileName(word) && !/^(-o|--out|--report)/.test(args[at - 1] ?? "")).slice(0, 1)
        : [];
      for (const path of [...(/^\.\/|^(scripts?|bin|tools)\//.test(program) ? [program] : []), ...files]) {
        const here = this.#path(path, "exact", folder);
        const isNearby =
          here?.fault && this.repository.projects.some((project) => tree.exists(posix.join(project.folder, path)));
        this.#record("missing_path", path, line, hedged, isNearby ? {} : here);
      }
    };
    visit(parse(script.replace(/<[\w -]+>/g, (mark) => `$${"_".repeat(mark.length - 1)}`)));
  }
}

export function checkClaims(
  repository: Repository,
  file: string,
  text: string,
  planned: readonly string[] = [],
): { problems: Problem[]; checked: number } {
  const checker = new Checker(repository, file, planned);
  for (const mention of mentionsIn(text)) checker.mention(mention);
  return checker;
}
