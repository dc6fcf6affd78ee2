import { textOf } from "../../base/data/values.ts";
import { clip } from "../../base/text/wording.ts";

export const quoted = (value: unknown): string => JSON.stringify(clip(textOf(value), 60));
