import picomatch from "picomatch";
import { warning } from "../../base/errors/problem.ts";
import { slugOf, wordSet } from "../../base/text/words.ts";
import { isCodeFile } from "../../repository/projects/file-roles.ts";
import type { Repository } from "../../repository/projects/repository.ts";
import { tasksIn } from "../../repository/projects/tasks.ts";
import { type Project, projectAt } from "../../repository/projects/workspaces.ts";
import type { AreaSetting } from "./config.ts";

const KNOWN =
  wordSet(`frontend backend api web mobile app server client infra infrastructure shared common lib libs packages
  services docs scripts tools cli sdk core admin portal dashboard worker functions browser devtools toolkit dom layout media
  security testing extensions modules editor remote storage`);
const NEVER = /^(\.|(build|dist|out|target|vendor|third[-_]?party|tmp|cache|coverage)$)/i;

export interface Area extends Project, AreaSetting {
  source: "auto" | "config";
}

export const areaSlug = ({ name }: Area): string => slugOf(name) || "unnamed";

/** A monorepo's apps and the top folders that hold code, with the configured areas in place of their namesakes. */
export async function findAreas(
  { tree, apps, tasks }: Repository,
  configured: readonly AreaSetting[],
): Promise<Area[]> {
  const members = apps.length > 1 ? apps.filter(({ folder }) => folder !== ".") : [];
  const top = tree.folders.filter((folder) => !folder.includes("/") && !NEVER.test(folder));
  const withCode = top
    .filter((folder) => !members.some((app) => app.folder === folder))
    .map((folder) => projectAt(tree, folder))
    .filter(
      ({ folder, manifests }) =>
        manifests.length > 0 || tree.filesIn(folder).some(isCodeFile) || tree.exists(`${folder}/src`),
    );
  const known = withCode.filter(({ folder }) => KNOWN.has(folder.toLowerCase()));
  const isSprawling = members.length + known.length < 3 && top.length > 10;
  const folders = withCode.filter(
    (project) => known.includes(project) || (isSprawling && tree.filesUnder(project.folder).length >= 3),
  );
  const set = configured.map((area): Area => {
    const { base, isGlob } = picomatch.scan(area.applyTo[0] ?? "");
    const folder = (isGlob || !tree.isFile(base) ? base : base.replace(/[^/]*$/, "")).replace(/\/$/, "") || ".";
    if (!tree.exists(folder))
      tree.problems.push(warning("missing_area", `The area ${area.name} names ${folder}, which does not exist.`));
    return { ...projectAt(tree, folder), ...area, source: "config" };
  });
  const detected = [...members, ...folders]
    .filter(({ name }) => !set.some((area) => area.name.toLowerCase() === name.toLowerCase()))
    .map((project): Area => ({ ...project, applyTo: [`${project.folder}/**`], source: "auto" }));
  const areas = [...detected, ...set];
  for (const { folder } of areas) if (!tasks.has(folder)) tasks.set(folder, await tasksIn(tree, folder));
  return areas;
}
