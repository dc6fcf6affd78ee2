import { type Language, languageOf } from "../syntax/parse.ts";
import type { Dialect } from "./common/language.ts";
import { go } from "./go.ts";
import { java } from "./java.ts";
import { javascript } from "./javascript.ts";
import { python } from "./python.ts";
import { rust } from "./rust.ts";
import { scala } from "./scala.ts";

const DIALECTS: Partial<Record<Language, Dialect>> = {
  go,
  java,
  javascript,
  python,
  rust,
  scala,
  tsx: javascript,
  typescript: javascript,
};

export function dialectOf(path: string): Dialect | undefined {
  const language = languageOf(path);
  return language && DIALECTS[language];
}
