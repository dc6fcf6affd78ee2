export type ToolKind = "shell" | "read" | "write" | "fetch";

const EDITORS =
  "edit multiedit notebookedit str_replace_editor str_replace_based_edit_tool apply_patch replace_string_in_file " +
  "multi_replace_string_in_file insert_edit_into_file editfiles edit_file edit_notebook_file strreplace";

/** The tools of Claude Code, Copilot, VS Code, Cursor and the reference MCP servers. */
const TOOLS: Record<ToolKind, string> = {
  shell: "shell bash powershell write_bash write_powershell run_in_terminal send_to_terminal run_terminal_cmd",
  read:
    "read view read_file read_text_file read_media_file read_multiple_files notebookread glob grep rg ls list_dir " +
    "file_search grep_search list_directory list_directory_with_sizes directory_tree search_files get_file_info",
  write: `write create create_file write_file create_directory move_file delete delete_file ${EDITORS}`,
  fetch: "fetch webfetch web_fetch fetch_webpage",
};

const KINDS = new Map(
  Object.entries(TOOLS).flatMap(([kind, names]) => names.split(" ").map((name) => [name, kind as ToolKind])),
);
const EDITING = new Set(EDITORS.split(" "));
/** Claude Code's names stand for the other hosts' tools too, as the kinds do. */
const SYNONYMS: Partial<Record<ToolKind, string>> = { shell: "bash", fetch: "webfetch" };

export interface ToolName {
  /** Without a server's prefix, in lower case. */
  bare: string;
  kind?: ToolKind;
  /** What the tool is surely called. An allowlist looks at these. */
  sure: string[];
  /** Also what it may be called, where a server's name cannot be told from the tool's. */
  possible: string[];
}

function splitsAt(separator: string, name: string): [server: string, tool: string][] {
  const parts = name.split(separator, 20);
  return parts.slice(1).map((_, at) => [parts.slice(0, at + 1).join(separator), parts.slice(at + 1).join(separator)]);
}

function serverSplits(name: string, hyphenated: boolean): [server: string, tool: string][] {
  if (name.startsWith("mcp__")) return splitsAt("__", name.slice(5));
  if (name.startsWith("mcp:")) return [["", name.slice(4)]];
  if (name.startsWith("mcp_")) return splitsAt("_", name.slice(4));
  return hyphenated ? splitsAt("-", name) : [];
}

/** The names under which a policy can mean this tool, whichever host spelled it. */
export function readToolName(tool: string, hyphenated = false): ToolName {
  const name = tool.trim().toLowerCase();
  const splits = serverSplits(name, hyphenated);
  const spellings = splits.map(([server, own]) => (server ? [own, `mcp__${server}__${own}`] : [own]));
  const bare = splits[0]?.[1] ?? name;
  // A server's `create` or `delete` may act on anything, so only a telling name gives its tool a kind.
  const kind = bare === name || /_|shell|bash|fetch/.test(bare) ? KINDS.get(bare) : undefined;
  const general = kind ? [kind, SYNONYMS[kind] ?? kind, ...(EDITING.has(bare) ? ["edit"] : [])] : [];
  const sure = [name, ...(spellings[0] ?? []), ...general];
  return { bare, kind, sure, possible: [...sure, ...spellings.slice(1).flat()] };
}
