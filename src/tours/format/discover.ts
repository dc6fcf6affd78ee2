import { existsSync, readdirSync, statSync } from "node:fs";
import { join, posix } from "node:path";
import { parseConfig } from "../../base/data/json-edit.ts";
import { Failure } from "../../base/errors/failure.ts";
import { error, warning } from "../../base/errors/problem.ts";
import { didYouMean } from "../../base/text/nearest.ts";
import { readDocument, readText } from "../../base/text/read.ts";
import type { Workspace } from "../../base/workspace/workspace.ts";
import { parseTour } from "./parse.ts";
import { shortTitle } from "./series.ts";
import { isLoaded, type LoadedTour, type TourFile } from "./tour.ts";

export const MAIN_FILES = [".tour", "main.tour", ".vscode/main.tour"];
const FOLDERS = [".tours", ".vscode/tours", ".github/tours"];
const SETTINGS = ".vscode/settings.json";

function customFolder(workspace: Workspace): string[] {
  try {
    const settings = parseConfig(readText(workspace.readPath(SETTINGS), SETTINGS), SETTINGS);
    const folder = settings["codetour.customTourDirectory"];
    return typeof folder === "string" && folder ? [posix.join(".", folder, ".").replace(/\/$/, "")] : [];
  } catch (thrown) {
    if (thrown instanceof Failure) return [];
    throw thrown;
  }
}

export const tourFolders = (workspace: Workspace): string[] =>
  [...FOLDERS, ...customFolder(workspace)].filter((folder) => workspace.contains(folder));

function filesUnder(root: string, folder: string): string[] {
  if (!existsSync(join(root, folder)) || !statSync(join(root, folder)).isDirectory()) return [];
  return readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    const path = posix.join(folder, entry.name);
    return entry.isDirectory() ? filesUnder(root, path) : [path];
  });
}

function load(absolute: string, path: string): TourFile {
  const { text, encoding } = readDocument(absolute, path);
  const file = parseTour(path, text);
  const message = `The file is in ${encoding}, and the player reads only UTF-8.`;
  if (encoding !== "utf-8") file.problems.push((encoding === "windows-1252" ? warning : error)("not_utf8", message));
  return file;
}

function loadFound(workspace: Workspace, path: string): TourFile {
  if (!workspace.contains(path))
    return { path, text: "", problems: [error("outside_workspace", "This link leads outside the workspace.")] };
  try {
    return load(join(workspace.root, path), path);
  } catch (thrown) {
    if (!(thrown instanceof Failure)) throw thrown;
    return { path, text: "", problems: [error(thrown.code, thrown.message)] };
  }
}

/** The player takes any JSON in its folders for a tour, whatever the name, and passes over the rest. */
const isMeantAsTour = (file: TourFile): boolean =>
  isLoaded(file) || file.path.endsWith(".tour") || file.problems[0]?.code === "not_a_tour";

/** Every tour that the player would find, in its order: by title. */
export function discoverTours(workspace: Workspace): TourFile[] {
  const { root } = workspace;
  const paths = [
    ...MAIN_FILES.filter((path) => existsSync(join(root, path)) && statSync(join(root, path)).isFile()),
    ...tourFolders(workspace).flatMap((folder) => filesUnder(root, folder)),
  ];
  return [...new Set(paths)]
    .sort()
    .map((path) => loadFound(workspace, path))
    .filter(isMeantAsTour)
    .sort((a, b) => (a.tour?.title ?? a.path).localeCompare(b.tour?.title ?? b.path, "en"));
}

/** The tour with this title, path or file name. A path may also name a tour that the player would not find. */
export function selectTour(workspace: Workspace, tours: readonly TourFile[], name: string): TourFile {
  const tests: ((file: TourFile) => boolean)[] = [
    ({ path }) => path === posix.normalize(name),
    ({ tour }) => tour?.title === name,
    ({ path, tour }) =>
      [tour?.title, tour && shortTitle(tour), posix.basename(path), posix.basename(path, ".tour")].some(
        (known) => known?.toLowerCase() === name.toLowerCase(),
      ),
  ];
  for (const test of tests) {
    const [found, ...others] = tours.filter(test);
    if (found && others.length === 0) return found;
    if (found) {
      const paths = [found, ...others].map(({ path }) => path).join(", ");
      throw new Failure("ambiguous_tour", `Several tours are called "${name}".`, `Give one of the paths ${paths}.`);
    }
  }
  const absolute = workspace.readPath(name);
  if (existsSync(absolute)) return load(absolute, workspace.relative(absolute));
  const names = tours.map(({ path, tour }) => (name.endsWith(".tour") ? path : tour?.title || path));
  const hint = didYouMean(name, names) ?? "This workspace has no tours.";
  throw new Failure("not_found", `There is no tour with the title or path "${name}".`, hint);
}

/** For playing and exporting, which need a tour that parses. */
export function selectLoadedTour(workspace: Workspace, tours: readonly TourFile[], name: string): LoadedTour {
  const file = selectTour(workspace, tours, name);
  if (isLoaded(file)) return file;
  const [problem] = file.problems;
  throw new Failure(problem?.code ?? "not_a_tour", `${file.path}: ${problem?.message}`);
}
