import { loadToolsets, type Program, type Toolset } from "../program.ts";
import { listingOf } from "../tool/schema.ts";

type ToolListing = ReturnType<typeof listingOf>;

/** All that the server says before a tool is called. It is plain JSON, so that a build can work it out ahead. */
export interface Listing {
  commonTools: ToolListing[];
  toolsets: (Pick<Toolset, "name" | "purpose" | "skill"> & { tools: ToolListing[] })[];
}

export async function buildListing(program: Program): Promise<Listing> {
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
