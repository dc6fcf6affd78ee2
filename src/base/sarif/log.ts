import { packageVersion } from "../package/files.ts";

export interface SarifFinding {
  rule: string;
  level: "error" | "warning" | "note";
  message: string;
  /** From the root. Code scanning drops a finding that has no file. */
  file: string;
  line?: number;
}

/** A SARIF 2.1.0 log. `descriptions` says in a sentence what each rule asks for. */
export function renderSarif(
  tool: string,
  findings: readonly SarifFinding[],
  descriptions: Readonly<Record<string, string>> = {},
): string {
  const ids = [...new Set(findings.map(({ rule }) => rule))];
  const rules = ids.map((id) => ({ id, shortDescription: { text: descriptions[id] ?? id } }));
  const results = findings.map(({ rule, level, message, file, line = 1 }) => {
    const artifactLocation = { uri: file.split("/").map(encodeURIComponent).join("/"), uriBaseId: "%SRCROOT%" };
    return {
      ruleId: rule,
      ruleIndex: ids.indexOf(rule),
      level,
      message: { text: message },
      locations: [{ physicalLocation: { artifactLocation, region: { startLine: line } } }],
    };
  });
  const run = { tool: { driver: { name: tool, version: packageVersion(), rules } }, results };
  const log = { $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] };
  return `${JSON.stringify(log, null, 2)}\n`;
}
