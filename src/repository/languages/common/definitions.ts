import { findKinds, type Language, type SyntaxNode } from "../../syntax/parse.ts";

export interface Definition {
  name: string;
  kind: "function" | "type" | "value";
  /** The class, interface, receiver or function that it belongs to. */
  owner?: string;
  /** Where the name stands, which is below any decorators. */
  line: number;
  endLine: number;
  node: SyntaxNode;
}

type KindsOfNode = Record<Definition["kind"], readonly string[]>;

const JAVASCRIPT: KindsOfNode = {
  function: ["function_declaration", "generator_function_declaration", "method_definition"],
  type: ["class_declaration"],
  value: ["variable_declarator", "assignment_expression", "pair", "field_definition"],
};
const TYPESCRIPT: KindsOfNode = {
  function: JAVASCRIPT.function,
  type: [
    "class_declaration",
    "abstract_class_declaration",
    "interface_declaration",
    "type_alias_declaration",
    "enum_declaration",
  ],
  value: ["variable_declarator", "assignment_expression", "pair", "public_field_definition"],
};
const KINDS: Record<Language, KindsOfNode> = {
  javascript: JAVASCRIPT,
  typescript: TYPESCRIPT,
  tsx: TYPESCRIPT,
  python: { function: ["function_definition"], type: ["class_definition"], value: ["assignment"] },
  go: {
    function: ["function_declaration", "method_declaration"],
    type: ["type_spec", "type_alias"],
    value: ["const_spec", "var_spec"],
  },
  rust: {
    function: ["function_item", "macro_definition"],
    type: ["struct_item", "enum_item", "trait_item", "type_item", "union_item"],
    value: ["const_item", "static_item"],
  },
  java: {
    function: ["method_declaration", "constructor_declaration"],
    type: ["class_declaration", "interface_declaration", "enum_declaration", "record_declaration"],
    value: ["variable_declarator"],
  },
  scala: {
    function: ["function_definition"],
    type: ["class_definition", "object_definition", "trait_definition", "enum_definition", "type_definition"],
    value: ["val_definition"],
  },
};
const FUNCTION_VALUES = new Set([
  "arrow_function",
  "function_expression",
  "generator_function",
  "lambda",
  "func_literal",
]);
// These name something only when what they hold is a function, as in `exports.run = () => {}`.
const ONLY_AS_FUNCTIONS = new Set(["assignment_expression", "pair"]);
const NAME_FIELDS = ["name", "left", "key", "property", "pattern"];

function firstField(node: SyntaxNode, fields: readonly string[]): SyntaxNode | undefined {
  for (const field of fields) {
    const found = node.field(field);
    if (found) return found;
  }
  return undefined;
}

/** Go and Rust declare methods away from their type. */
function detachedOwner(node: SyntaxNode, language: Language): string | undefined {
  const type =
    language === "go" ? node.field("receiver") : language === "rust" ? node.parent()?.parent()?.field("type") : null;
  return type ? findKinds(type, ["type_identifier"])[0]?.text() : undefined;
}

/** A file's functions, types and constants in source order. Local variables are left out. */
export function findDefinitions(root: SyntaxNode, language: Language): Definition[] {
  const kinds = KINDS[language];
  const definitions: Definition[] = [];
  const enclosing: { definition: Definition; end: number }[] = [];
  for (const node of findKinds(root, Object.values(kinds).flat())) {
    const { start, end } = node.range();
    while ((enclosing.at(-1)?.end ?? Number.POSITIVE_INFINITY) <= start.index) enclosing.pop();
    const parent = enclosing.at(-1)?.definition;
    const nodeKind = String(node.kind());
    const isFunction =
      kinds.function.includes(nodeKind) || FUNCTION_VALUES.has(String(firstField(node, ["value", "right"])?.kind()));
    const kind = isFunction ? "function" : kinds.type.includes(nodeKind) ? "type" : "value";
    if (kind === "value" && (ONLY_AS_FUNCTIONS.has(nodeKind) || (parent && parent.kind !== "type"))) continue;

    const nameNode = firstField(node, NAME_FIELDS);
    const name = nameNode?.text().split(".").at(-1);
    if (!nameNode || !name || /[\s,[{(]/.test(name)) continue;
    const owner = detachedOwner(node, language) ?? parent?.name;
    const definition = {
      name,
      kind,
      owner,
      line: nameNode.range().start.line + 1,
      endLine: end.line + 1,
      node,
    } as const;
    definitions.push(definition);
    enclosing.push({ definition, end: end.index });
  }
  return definitions;
}
