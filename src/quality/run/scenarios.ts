import type { Document, Passage } from "../documents/document.ts";
import { itemsUnder } from "./iterations.ts";

/** The fitness-to-purpose scenarios of a `QUALITY.md`. */
export const scenariosIn = (constitution: Document): Passage[] => itemsUnder(constitution, /fitness.*scenarios/i);
