/** CodeTour's additions to Markdown. */

export interface Reference {
  written: string;
  label?: string;
  /** Absent for a step of the same tour. */
  tour?: string;
  step?: number;
}

export const SHELL_LINE = /^>>\s+(.*)$/gm;
const REFERENCE = /(?:\[([^\]\n]{1,300})\])?\[(?!\s*\])([^[\]#\n]{1,300})?(?:#(\d+))?\](?!\()/g;
const COMMAND_ARGUMENTS = /\(command:[\w+.]+\?(\[[^\])]{1,5000}\])/g;
const FILE_LINK = /\[[^\]]{1,300}\]\((\.[^)]{1,1000})\)/g;
const CODE = /(```[\s\S]*?```|`[^`\n]*`)/;

const captures = (text: string, pattern: RegExp): string[] =>
  Array.from(text.matchAll(pattern), ([, captured = ""]) => captured);

/** Changes the text outside code spans and fences. */
export const mapProse = (description: string, change: (prose: string) => string): string =>
  description
    .split(CODE)
    .map((part, at) => (at % 2 ? part : change(part)))
    .join("");

export const proseOf = (description: string): string =>
  description
    .split(CODE)
    .filter((_, at) => at % 2 === 0)
    .join(" ");

export const shellLines = (description: string): string[] => captures(description, SHELL_LINE);

export const commandArguments = (description: string): string[] => captures(description, COMMAND_ARGUMENTS);

export const fileLinks = (description: string): string[] => captures(proseOf(description), FILE_LINK);

export const replaceReferences = (prose: string, replace: (reference: Reference) => string): string =>
  prose.replace(REFERENCE, (written, label?: string, tour?: string, step?: string) =>
    replace({ written, label, tour, step: step === undefined ? undefined : Number(step) }),
  );

export function references(description: string): Reference[] {
  const found: Reference[] = [];
  replaceReferences(proseOf(description), (reference) => {
    found.push(reference);
    return "";
  });
  return found;
}
