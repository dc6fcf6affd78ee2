import { pathGlob, withExceptions } from "../patterns/globs.ts";
import { absolutePath, type BaseFolders, isWithin, type PathUse, realPath } from "../resources/paths.ts";

/** In a rule's `path`, stands for every policy file in force. */
const POLICY_FILES = "@policies";

/** As in .gitignore, a glob covers what lies under its matches, and one without a slash holds at any depth. */
function matcherOf(given: string, { root, home }: BaseFolders): (use: PathUse) => boolean {
  const glob = given.replaceAll("\\", "/").replace(/(?<=.)\/(\*\*)?$/, "");
  const floats = glob.startsWith("**") || (!given.replace(/\/$/, "").match(/[\\/]/) && !/^(~|\.\.?)$/.test(glob));
  if (floats) {
    const matches = pathGlob(`**/${glob.replace(/^\*\*\//, "")}{,/**}`);
    // The names of the folders above the root are not the project's doing.
    return ({ path }) => matches(isWithin(root, path) ? path.slice(root.length + 1) : path.slice(1));
  }

  const firstGlob = glob.search(/[^/]*[*?[{]/);
  const [fixed, rest] = firstGlob < 0 ? [glob, ""] : [glob.slice(0, firstGlob), glob.slice(firstGlob)];
  const matchesRest = pathGlob(`${rest}{,/**}`);
  let bases: string[] | undefined;
  return ({ path, wholeTree }) => {
    const base = (): string => absolutePath(fixed || ".", root, home);
    bases ??= [...new Set([base(), realPath(base())])].map((spelling) => spelling.toLowerCase());
    const lower = path.toLowerCase();
    return bases.some((folder) =>
      isWithin(folder, lower) && (!rest || lower !== folder)
        ? !rest || matchesRest(lower.slice(folder.length).replace(/^\//, ""))
        : wholeTree === true && isWithin(lower, folder),
    );
  };
}

export function pathPattern(globs: readonly string[], baseFolders: BaseFolders, policyFiles: readonly string[]) {
  const files = policyFiles.map((file) => absolutePath(file, baseFolders.root, baseFolders.home));
  return withExceptions(globs, (glob) =>
    glob === POLICY_FILES
      ? ({ path, wholeTree }: PathUse) => files.some((file) => (wholeTree ? isWithin(path, file) : file === path))
      : matcherOf(glob, baseFolders),
  );
}
