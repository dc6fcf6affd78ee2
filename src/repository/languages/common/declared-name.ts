const READ_LENGTH = 300;
const MODIFIER =
  "export|default|public|private|protected|internal|static|final|abstract|async|pub(?:\\(\\w+\\))?|case|sealed|override|declare|unsafe";
const KEYWORD =
  "function\\*?|class|interface|struct|enum|trait|type|def|fn|func(?: \\([^)]*\\))?|fun|object|record|module|namespace";
const DECLARATIONS = [
  new RegExp(`^\\s*(?:(?:${MODIFIER}) )*(?:${KEYWORD}) (?:self\\.)?([\\w$]+)`),
  /^(?:export )?(?:const|let|var) ([\w$]+)/,
  /^([A-Z][A-Z\d_]{2,})(?:: [^=]+)? = /,
  /^\s*(?:public|private|protected) [^=(]*?([\w$]+) ?\(/,
];

/** The name that a line defines, in most languages and without a parser. */
export function declaredName(line: string): string | undefined {
  const start = line.slice(0, READ_LENGTH);
  return DECLARATIONS.map((declaration) => declaration.exec(start)?.[1]).find(Boolean);
}
