import { posix } from "node:path";
import { ruleFrontMatter } from "../../base/instructions/front-matter.ts";
import { rulePath } from "../../base/instructions/locations.ts";
import { escapeMarkdown } from "../../base/text/markdown.ts";
import type { Repository } from "../../repository/projects/repository.ts";
import { type Area, areaSlug } from "../config/areas.ts";
import { ciOf, commandsOf, conventionsOf, layoutOf, pointersTo, stackOf, summaryOf } from "./facts.ts";

export interface Draft {
  path: string;
  content: string;
}

const MOST_APPS = 6;
const TOPIC_GLOBS = {
  testing: "**/*.{test,spec}.{ts,tsx,js,jsx,mjs,cjs}",
  style: "**/*.{ts,tsx,js,jsx,mjs,cjs,py,go,rs,java,kt,cs}",
  build: "**/{package.json,turbo.json,nx.json,.github/workflows/**}",
  docs: "**/*.md",
  security: "**",
};
// The defaults above know few languages, and a topic that matches no file is never loaded.
const MORE_GLOBS: Record<string, { testing: string; style?: string }> = {
  python: { testing: "**/test_*.py" },
  go: { testing: "**/*_test.go" },
  rust: { testing: "**/tests/**/*.rs" },
  java: { testing: "**/src/test/**" },
  dotnet: { testing: "**/*Tests.cs" },
  ruby: { testing: "**/*_{spec,test}.rb", style: "**/*.rb" },
  php: { testing: "**/*Test.php", style: "**/*.php" },
  cpp: { testing: "**/test*/**", style: "**/*.{c,cc,cpp,h,hpp}" },
};

type Topic = keyof typeof TOPIC_GLOBS;

const bullets = (lines: readonly string[]): string => lines.map((line) => `- ${line}`).join("\n");
const part = (heading: string, lines: readonly string[]): string | false =>
  lines.length > 0 && `## ${heading}\n\n${bullets(lines)}`;
const page = (...blocks: (string | false | undefined)[]): string => `${blocks.filter(Boolean).join("\n\n")}\n`;
const titled = (topic: string): string => topic.charAt(0).toUpperCase() + topic.slice(1);

function globsFor(topic: Topic, { projects }: Repository): string[] {
  const more = projects
    .flatMap(({ manifests }) => manifests)
    .flatMap(({ path, ecosystem }) => {
      if (topic === "build")
        return ecosystem.id === "node" ? [] : `**/${posix.basename(path).replace(/.*(?=\.(\w\wproj|gemspec)$)/, "*")}`;
      return topic === "testing" || topic === "style" ? (MORE_GLOBS[ecosystem.id]?.[topic] ?? []) : [];
    });
  return [...new Set([TOPIC_GLOBS[topic], ...more])];
}

/** One file, or with `detailDir` a hub and a file per topic. Copilot's own hub keeps its topics where Copilot finds them. */
export async function draftMain(
  repository: Repository,
  output: string,
  detailDir: string | undefined,
  areas: readonly Area[],
): Promise<Draft[]> {
  const { root, apps, tree } = repository;
  const others = apps.length <= MOST_APPS ? apps.filter(({ folder }) => folder !== ".") : [];
  const own = commandsOf(repository, root);
  const commands = [
    ...own,
    ...others
      .flatMap((app) => commandsOf(repository, app))
      .filter(({ label }) => !own.some((command) => command.label === label)),
  ];
  const labelled = (wanted: RegExp): string[] =>
    commands.filter(({ label }) => wanted.test(label)).map(({ line }) => line);
  const style = [
    ...conventionsOf(repository, "."),
    ...(await pointersTo(repository, { "lint-config": "Lint rules", "typecheck-config": "Type checking" })),
  ];
  const docs = await pointersTo(repository, {
    readme: "Overview",
    contributing: "How to contribute",
    "architecture-doc": "Architecture",
  });
  const security = await pointersTo(repository, {
    "security-policy": "Security policy",
    "env-example": "Environment variables",
    codeowners: "Reviewers",
  });
  const opening = [
    `# ${escapeMarkdown(root.name)}`,
    summaryOf(repository, root),
    part("Stack", stackOf(repository, [root, ...others])),
  ];
  const layout = part("Layout", layoutOf(tree, "."));
  if (!detailDir)
    return [
      {
        path: output,
        content: page(
          ...opening,
          part("Commands", labelled(/./)),
          layout,
          part("Conventions", style),
          part("See also", [...docs, ...ciOf(repository), ...security]),
        ),
      },
    ];

  const topics: [Topic, string[]][] = [
    ["testing", labelled(/^Test/)],
    ["style", [...labelled(/^(Lint|Format|Check)/), ...style]],
    ["build", [...labelled(/^(Install|Build|Run)/), ...ciOf(repository)]],
    ["docs", docs],
    ["security", security],
  ];
  const forCopilot = output.endsWith("copilot-instructions.md");
  const details = topics
    .filter(([, lines]) => lines.length > 0)
    .map(([topic, lines]) => {
      const name = areas.some((area) => areaSlug(area) === topic) ? `${topic}-topic` : topic;
      const path = forCopilot ? rulePath("copilot", name) : posix.join(posix.dirname(output), detailDir, `${topic}.md`);
      const frontMatter =
        forCopilot &&
        ruleFrontMatter("copilot", `${titled(topic)} in this repository`, globsFor(topic, repository)).trimEnd();
      return { topic, path, content: page(frontMatter, `# ${titled(topic)}`, bullets(lines)) };
    });
  const links = details.map(({ topic, path }) => `[${titled(topic)}](${posix.relative(posix.dirname(output), path)})`);
  const hub = page(...opening, part("Commands", labelled(/^(Install|Build|Test)/)), layout, part("Topics", links));
  return [{ path: output, content: hub }, ...details.map(({ path, content }) => ({ path, content }))];
}

export function draftArea(repository: Repository, area: Area, applyTo: readonly string[]): Draft {
  const own = commandsOf(repository, area);
  const inherited = commandsOf(repository, repository.root).filter(
    ({ label }) => /^(Build|Test|Lint)$/.test(label) && !own.some((command) => command.label === label),
  );
  const content = page(
    ruleFrontMatter("copilot", area.description ?? `Working in ${area.name}`, applyTo).trimEnd(),
    `# ${escapeMarkdown(area.name)}`,
    summaryOf(repository, area) ?? `For the files in \`${area.folder}/\`.`,
    part("Stack", stackOf(repository, [area])),
    part(
      "Commands",
      [...own, ...inherited].map(({ line }) => line),
    ),
    part("Layout", layoutOf(repository.tree, area.folder)),
    part("Conventions", conventionsOf(repository, area.folder)),
  );
  return { path: rulePath("copilot", areaSlug(area)), content };
}
