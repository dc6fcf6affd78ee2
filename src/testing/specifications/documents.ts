import { posix } from "node:path";
import type { SourceTree } from "../../repository/sources/source-tree.ts";

export interface Scenario {
  title: string;
  file: string;
  line: number;
  /** Whether these names and comments of tests claim the scenario. */
  isNamedIn(labels: string): boolean;
}

const quality = () => import("../../quality/index.ts");
const SPECIFICATION =
  /(^|\/)(specs?|specifications?|requirements)\/.*\.md$|(^|[/_.-])(spec|specification|requirements|design)([_.-][^/]*)?\.md$/i;
const STATES_REQUIREMENT = /\b(must|shall|should|required?|never|always|returns?|rejects?|refuses?|at (most|least))\b/i;

/** The fitness-to-purpose scenarios of the project's `QUALITY.md`. */
export async function readScenarios(tree: SourceTree): Promise<Scenario[]> {
  const file = ["quality/QUALITY.md", "QUALITY.md", "docs/QUALITY.md"].find((path) => tree.all.includes(path));
  if (!file) return [];
  const { Document, hasTest, scenariosIn } = await quality();
  const document = new Document(file, tree.read(file, false) ?? "");
  const listed = scenariosIn(document);
  return (listed.length > 0 ? listed : document.sections(/^scenario\W*\d/i)).map((passage, at) => ({
    title: passage.title,
    file,
    line: passage.start + 1,
    isNamedIn: (labels) => hasTest(passage, at + 1, labels),
  }));
}

/** The sections of the specifications that state a requirement in their own text. */
export async function readSpecSections(
  tree: SourceTree,
  given?: readonly string[],
): Promise<{ title: string; file: string; line: number }[]> {
  const files = given ?? tree.all.filter((path) => SPECIFICATION.test(path) && posix.basename(path) !== "QUALITY.md");
  if (files.length === 0) return [];
  const { Document } = await quality();
  return files.flatMap((file) => {
    const document = new Document(file, tree.read(file, false) ?? "");
    const sections = document.sections();
    return sections
      .filter(({ start }, at) =>
        STATES_REQUIREMENT.test(document.prose.slice(start, sections[at + 1]?.start).join("\n")),
      )
      .map(({ title, start }) => ({ title, file, line: start + 1 }));
  });
}
