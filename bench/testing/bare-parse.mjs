// The least that an audit must do: read and parse every file under the working folder.
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { extname } from "node:path";
import { parse, registerDynamicLanguage } from "@ast-grep/napi";

const LANGUAGES = { ".py": "python", ".java": "java", ".scala": "scala", ".go": "go", ".rs": "rust" };
const load = createRequire(import.meta.url);
registerDynamicLanguage(
  Object.fromEntries(Object.values(LANGUAGES).map((name) => [name, { ...load(`@ast-grep/lang-${name}`) }])),
);

for (const path of readdirSync(".", { recursive: true }).filter(extname))
  parse(LANGUAGES[extname(path)] ?? "TypeScript", readFileSync(path, "utf8"));
