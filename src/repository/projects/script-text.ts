const NO_WORK = /^[@+-]*\s*(?:(?:echo|printf|exit|true|false|sleep|set|cd|puts|pass|end)\b.*|:|#.*)?$/;

/** A configuration file or script without what is commented out. */
export const withoutComments = (text: string): string =>
  text.replace(/<!--[\s\S]*?-->|^[ \t]*\/\*[\s\S]*?\*\/|^[ \t]*(#|\/\/|;).*$/gm, "");

/** True for a script that only prints, exits or does nothing. */
export const isPlaceholder = (script: string): boolean =>
  script
    .replace(/"[^"\n]*"|'[^'\n]*'/g, "x")
    .split(/&&|\|\|?|[;\n]/)
    .every((command) => NO_WORK.test(command.trim()));
