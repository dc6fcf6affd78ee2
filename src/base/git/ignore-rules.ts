import ignore, { type Ignore } from "ignore";

export interface IgnoreFile {
  /** Empty for the root, else with a closing slash. */
  folder: string;
  rules: Ignore;
}

/** The rules in force in a folder whose `.gitignore` holds this text. */
export const withIgnoreFile = (
  inherited: readonly IgnoreFile[],
  folder: string,
  text: string,
): readonly IgnoreFile[] =>
  text ? [...inherited, { folder, rules: ignore({ allowRelativePaths: true }).add(text) }] : inherited;

/** A folder's path ends in a slash. */
export function isIgnored(path: string, ignoreFiles: readonly IgnoreFile[]): boolean {
  for (const { folder, rules } of ignoreFiles.toReversed()) {
    const { ignored, unignored } = rules.test(path.slice(folder.length));
    if (ignored || unignored) return ignored;
  }
  return false;
}
