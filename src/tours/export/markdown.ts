import { posix } from "node:path";
import { languageName } from "../../base/html/highlight.ts";
import { codeBlock, escapeMarkdown } from "../../base/text/markdown.ts";
import { leavesWorkspace } from "../format/document.ts";
import { showPlace } from "../format/tour.ts";
import { mapProse } from "../player/description.ts";
import type { PlayedStep, PlayedTour } from "../run/play.ts";
import { portableDescription, showsCode, statusNote } from "./prose.ts";

/** `output` is where the document will lie, since its links are relative to that. */
export function tourMarkdown(tour: PlayedTour, output: string): string {
  const toRoot = posix.isAbsolute(output) ? "." : posix.relative(`/${posix.dirname(output)}`, "/") || ".";
  const href = (path: string): string =>
    encodeURI(posix.join(toRoot, path)).replace(/[()#?]/g, (char) => `%${char.charCodeAt(0).toString(16)}`);
  // The player shows HTML as text, and takes links that start with a dot from the root.
  const prose = (text: string): string =>
    mapProse(text, (part) =>
      part
        .replace(/<(?!https?:)(?=[a-z/!?])/gi, "&lt;")
        .replace(/\]\((\.[^)\s]+)\)/g, (_, path) => `](${posix.join(toRoot, path)})`),
    );

  function section(step: PlayedStep): string[] {
    const { file, directory, line, code = "", code_line: first = 1, uri, view, commands = [] } = step;
    const [path, place, warning] = [file ?? directory, escapeMarkdown(showPlace(step)), statusNote(step)];
    const linksToFile = path && !leavesWorkspace(path) && step.status !== "gone" && !tour.pinned_to;
    const range = showsCode(step) ? `, showing lines ${first} to ${first + code.split("\n").length - 1}` : "";
    return [
      `<a id="step-${step.step}"></a>`,
      `## ${step.step}. ${escapeMarkdown(step.title ?? (showPlace({ file, directory }) || `Step ${step.step}`))}`,
      warning ? `> **Out of date.** ${warning}` : "",
      prose(portableDescription(step, tour.total)),
      linksToFile ? `[${place}](${href(path)}${file && line ? `#L${line}` : ""})${range}` : place + range,
      showsCode(step) ? codeBlock(code, languageName(file ?? "")) : "",
      uri ? `Opens ${escapeMarkdown(uri)}` : "",
      view ? `In the editor, this step shows the ${escapeMarkdown(view)} view.` : "",
      commands.length > 0 ? `In the editor, this step runs:\n\n${codeBlock(commands.join("\n"))}` : "",
    ];
  }

  const blocks = [
    `# ${escapeMarkdown(tour.title)}`,
    prose(tour.description ?? ""),
    tour.pinned_to ? `The code is shown as of ${escapeMarkdown(tour.pinned_to)}.` : "",
    ...tour.steps.flatMap(section),
    tour.next_tour ? `Next tour: ${escapeMarkdown(tour.next_tour)}` : "",
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}
