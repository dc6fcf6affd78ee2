// The least that an audit must do: read and parse the test files. Each line of input is a grammar, a tab and a path.
import { readFileSync } from "node:fs";
import { Language, Parser } from "web-tree-sitter";

await Parser.init();
const parsers = new Map();
for (const line of readFileSync(0, "utf8").split("\n")) {
  const [grammar, path] = line.split("\t");
  if (!parsers.has(grammar)) parsers.set(grammar, new Parser().setLanguage(await Language.load(grammar)));
  const text = readFileSync(path, "utf8");
  parsers
    .get(grammar)
    .parse((at) => text.slice(at, at + 192))
    .delete();
}
