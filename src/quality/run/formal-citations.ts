import * as z from "zod";
import { lineReferencesIn } from "../citations/scan.ts";
import { fieldOf } from "../documents/document.ts";
import type { RunFolder } from "../documents/folder.ts";
import { idKey } from "../documents/ids.ts";
import { type Entry, requirementsOf, tierOf } from "./records.ts";

const citationSchema = z.object({
  document: z.string().catch(""),
  document_sha256: z.string().optional().catch(undefined),
  line: z.int().optional().catch(undefined),
  citation_excerpt: z.string().catch(""),
});
const manifestSchema = z.object({
  generated_by: z.undefined().optional(),
  records: z.array(
    z.object({
      id: z.string(),
      tier: z.int().optional().catch(undefined),
      citation: citationSchema.nullish().catch(null),
    }),
  ),
});

export interface Sourced {
  requirement: Entry;
  tier?: number;
  citation?: z.output<typeof citationSchema>;
}

/** As in `- Quote: "the text" (docs/spec.md:12)`. */
function writtenCitation(requirement: Entry): Sourced["citation"] {
  const field = fieldOf(requirement, "quote|citation|citation excerpt") ?? "";
  const excerpt = /["“](.+)["”]/s.exec(field);
  const [mention] = lineReferencesIn(` ${field.replace(excerpt?.[0] ?? "", "")}`.replaceAll("\n", " "));
  if (!excerpt?.[1] || !mention) return undefined;
  return { document: mention.path, line: mention.ranges[0]?.[0], citation_excerpt: excerpt[1] };
}

/** Each requirement's tier and formal citation: from its own text, or from a manifest that Plumbline did not write. */
export function sourcedRequirements(folder: RunFolder): Sourced[] {
  const records = manifestSchema.safeParse(folder.json("requirements_manifest.json")?.value).data?.records ?? [];
  return requirementsOf(folder).map((requirement) => {
    const record = records.find(({ id }) => idKey(id) === requirement.key);
    const tiers = [tierOf(requirement), record?.tier].filter((tier) => tier !== undefined);
    const tier = tiers.length > 0 ? Math.min(...tiers) : undefined;
    return { requirement, tier, citation: record?.citation ?? writtenCitation(requirement) };
  });
}

export const isFormal = ({ tier }: Sourced): boolean => tier === 1 || tier === 2;
