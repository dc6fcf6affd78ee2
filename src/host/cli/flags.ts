import { type Command, Option } from "commander";
import type { JsonObject } from "../../base/data/json.ts";
import { commaList } from "../settings.ts";
import { kebabCase } from "../tool/command-names.ts";
import type { Tool } from "../tool/definition.ts";
import { inputSchemaOf, type Schema, typesOf } from "../tool/schema.ts";

export const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

const propertiesOf = (tool: Tool): [string, Schema][] =>
  Object.entries(inputSchemaOf(tool).properties).filter(([name]) => name !== "cursor");

const isStructured = (schema: Schema): boolean => typesOf(schema.items ?? schema).includes("object");

function helpFor(schema: Schema): string {
  const choices = (schema.items ?? schema).enum?.join(", ");
  const fields = Object.keys((schema.items ?? schema).properties ?? {}).join(", ");
  const notes = [
    choices,
    fields && `JSON or YAML with ${fields}`,
    schema.type === "array" && "repeatable",
    schema.default !== undefined && `default: ${JSON.stringify(schema.default)}`,
  ].filter(Boolean);
  return [schema.description, notes.length > 0 && `(${notes.join("; ")})`].filter(Boolean).join(" ");
}

/** Gives a command one flag per argument of its tool. */
export function declareFlags(command: Command, tool: Tool): void {
  for (const [name, schema] of propertiesOf(tool)) {
    const flag = kebabCase(name);
    if (name === tool.cli?.positional)
      command.argument(`[${flag}${schema.type === "array" ? "..." : ""}]`, helpFor(schema));
    if (schema.type === "boolean") {
      command.addOption(new Option(`--${flag}`, helpFor(schema)).hideHelp(schema.default === true));
      command.addOption(
        new Option(`--no-${flag}`, schema.description && `Turn off: ${schema.description}`).hideHelp(
          schema.default !== true,
        ),
      );
      continue;
    }
    const operand = typesOf(schema).includes("boolean") ? "[value]" : isStructured(schema) ? "<json>" : "<value>";
    const option = new Option(`--${flag} ${operand}`, helpFor(schema));
    if (schema.type === "array") option.argParser(collect);
    command.addOption(option.hideHelp(name === tool.cli?.positional));
  }
  command.option("--args <file>", "Read the arguments from a YAML or JSON file; flags win");
}

async function flagValue(text: string, schema: Schema, flag: string, splits: boolean): Promise<unknown> {
  const isJsonList = schema.type === "array" && /^\s*\[\s*["\]]/.test(text);
  if (isJsonList || (isStructured(schema) && /^\s*[[{]/.test(text))) {
    const { parseYaml } = await import("../../base/data/yaml.ts");
    return parseYaml(text, `--${flag}`).value;
  }
  return schema.type === "array" && splits ? commaList(text) : text;
}

/** The arguments that a command line gives. Numbers stay text, which `parseArguments` takes. */
export async function argumentsFromFlags(command: Command, tool: Tool): Promise<JsonObject> {
  const args: JsonObject = {};
  for (const [name, schema] of propertiesOf(tool)) {
    const flag = kebabCase(name);
    const operands = name === tool.cli?.positional ? command.args : [];
    const flagged: unknown = command.getOptionValue(new Option(`--${flag}`).attributeName());
    if (typeof flagged === "boolean") args[name] = flagged;
    const texts = [...operands, flagged].flat().filter((text) => typeof text === "string");
    if (texts.length === 0) continue;
    const splits = !tool.cli?.unsplit?.includes(name);
    const values = await Promise.all(texts.map((text) => flagValue(text, schema, flag, splits)));
    args[name] = schema.type === "array" ? values.flat() : values.at(-1);
  }
  return args;
}
