const quoteWord = (word: string): string =>
  /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

/** An argument list as a line that a POSIX shell reads back as the same list. */
export const quoteCommand = (command: readonly string[]): string => command.map(quoteWord).join(" ");
