import { loadToolsets, type Program, type Toolset } from "../program.ts";
import { listingOf } from "../tool/schema.ts";

type Listing = ReturnType<typeof listingOf>;

/** All that the server says before a tool is called. It is plain JSON, so that a build can work it out ahead. */
export interface Menu {
  commonTools: Listing[];
  toolsets: (Pick<Toolset, "name" | "purpose" | "skill"> & { tools: Listing[] })[];
}

export async function menuOf(program: Program): Promise<Menu> {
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
