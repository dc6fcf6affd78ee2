import { loadToolsets, type Program } from "../program.ts";
import { listingOf } from "../tool/schema.ts";

/** All that the server says before a tool is called. It is plain JSON, so that a build can work it out ahead. */
export type Listing = Awaited<ReturnType<typeof buildListing>>;

export async function buildListing(program: Program) {
  const toolsets = await loadToolsets(program);
  return {
    commonTools: program.commonTools.map(listingOf),
    toolsets: toolsets.map(({ name, purpose, skill, tools }) => ({
      name,
      purpose,
      skill,
      tools: tools.map(listingOf),
    })),
  };
}
