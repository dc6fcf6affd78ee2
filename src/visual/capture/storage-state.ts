import * as z from "zod";
import type { PageOptions } from "../../base/browser/page.ts";
import { Failure } from "../../base/errors/failure.ts";
import { readText } from "../../base/text/read.ts";
import type { Workspace } from "../../base/workspace/workspace.ts";

const pair = { name: z.string(), value: z.string() };
const storageState = z.object({
  cookies: z.array(
    z.object({
      ...pair,
      domain: z.string().min(1),
      path: z.string().default("/"),
      expires: z.number().default(-1),
      httpOnly: z.boolean().default(false),
      secure: z.boolean().default(false),
      sameSite: z.enum(["Strict", "Lax", "None"]).default("Lax"),
    }),
  ),
  origins: z
    .array(z.object({ origin: z.url({ protocol: /^https?$/ }), localStorage: z.array(z.object(pair)) }))
    .default([]),
});

/** Cookies and local storage as Playwright saves them. An error never quotes the file, which holds secrets. */
export function readStorageState(workspace: Workspace, name: string): PageOptions["storageState"] {
  const text = readText(workspace.readPath(name), name);
  try {
    return storageState.parse(JSON.parse(text));
  } catch (error) {
    const cause =
      error instanceof z.ZodError
        ? `${error.issues[0]?.path.join(".") || "its top level"} is missing or wrong`
        : "it is not JSON";
    const hint = "Sign in with: npx playwright open --save-storage FILE URL";
    throw new Failure("bad_storage_state", `${name} is not a storage state of Playwright: ${cause}.`, hint);
  }
}
