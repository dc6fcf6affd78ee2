import { type ListToolsResult, McpServer, ProtocolError, ProtocolErrorCode } from "@modelcontextprotocol/server";
import { memorySkillFiles, SkillsExtension } from "@modelcontextprotocol/server/ext/skills";
import * as z from "zod";
import { packageVersion } from "../../base/package/files.ts";
import { didYouMean } from "../../base/text/nearest.ts";
import { candidateTools, prefixOf, toolsOf } from "../program.ts";
import { loadSkill, type Skill, skillBody } from "../skills/catalog.ts";
import type { Tool } from "../tool/definition.ts";
import type { Listing } from "./listing.ts";
import type { Session } from "./session.ts";

function instructionsFor(toolsets: Listing["toolsets"]): string {
  const lines = toolsets.map(
    ({ purpose, skill, tools }) => `- ${prefixOf(tools[0]?.name ?? "")}_*: ${purpose} (skill ${skill})`,
  );
  return [
    "Plumbline counts, cites and validates against the evidence; the judgement stays with you. Pick a toolset by need:",
    ...lines,
    "Read its skill with skill_read before a larger job. ok: false means that the check ran and found a fault; next names the usual next call.",
  ].join("\n");
}

function registerPrompt(mcp: McpServer, skill: Skill): void {
  const argsSchema = z.object({ request: z.string().optional().describe("What you want done") });
  mcp.registerPrompt(skill.name, { description: skill.description, argsSchema }, ({ request }) => {
    const text = request ? `${skillBody(skill)}\n\n## Request\n\n${request}` : skillBody(skill);
    return { messages: [{ role: "user", content: { type: "text", text } }] };
  });
}

/** Tools bypass the SDK's registry, whose validation refuses arguments that clients really send. */
function registerTools({ server }: McpServer, session: Session, listing: Listing): void {
  const tools = toolsOf(listing, listing.toolsets);
  const names = tools.map(({ name }) => name);
  server.registerCapabilities({ tools: {} });
  server.setRequestHandler("tools/list", () => ({ tools }) as ListToolsResult);
  server.setRequestHandler("tools/call", async ({ params: { name, arguments: args = {} } }, { mcpReq }) => {
    if (!names.includes(name))
      throw new ProtocolError(ProtocolErrorCode.InvalidParams, `Unknown tool. ${didYouMean(name, names, 1)}`);
    const loading = Promise.all([import("./call-tool.ts"), candidateTools(session.program, name)]);
    const call = loading.then(([{ callTool }, near]) =>
      callTool(near.find((tool) => tool.name === name) as Tool, args, session, server, mcpReq),
    );
    return session.lifetime.track(call);
  });
}

function skillsExtension(skills: readonly Skill[]): Promise<SkillsExtension> {
  const files = skills.flatMap(({ name, files }) =>
    Object.entries(files).map(([path, text]) => [`${name}/${path}`, text]),
  );
  return SkillsExtension.load(memorySkillFiles(Object.fromEntries(files)), { strict: true });
}

export async function createServer(session: Session, listing: Listing): Promise<McpServer> {
  const { toolsets } = listing;
  const skills = toolsets.flatMap(({ skill }) => (skill ? [loadSkill(skill)] : []));
  const extensions = skills.length > 0 ? [await skillsExtension(skills)] : [];
  const mcp = new McpServer(
    { name: "plumbline", version: packageVersion() },
    { instructions: instructionsFor(toolsets), extensions },
  );
  for (const skill of skills) registerPrompt(mcp, skill);
  registerTools(mcp, session, listing);
  mcp.server.setNotificationHandler("notifications/roots/list_changed", () => session.forgetRoot());
  return mcp;
}
