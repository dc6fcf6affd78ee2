import type { Context } from "../../base/call/context.ts";
import { toFailure } from "../../base/errors/failure.ts";
import type { Program } from "../program.ts";
import { print } from "../terminal/terminal.ts";
import { type Invocation, withContext } from "../terminal/with-context.ts";
import { CHECKS } from "./checks.ts";

interface Verdict {
  name: string;
  status: "ok" | "optional" | "fail";
  message: string;
  fix?: string;
}

async function runChecks(context: Context, program: Program): Promise<Verdict[]> {
  const verdicts: Verdict[] = [];
  for (const [name, check] of Object.entries(CHECKS)) {
    try {
      const finding = await check(context, program);
      if ("found" in finding) verdicts.push({ name, status: "ok", message: finding.found });
      else verdicts.push({ name, status: "optional", message: finding.absent, fix: finding.fix });
    } catch (error) {
      const { message, hint } = toFailure(error);
      verdicts.push({ name, status: "fail", message, fix: hint });
    }
  }
  return verdicts;
}

const lineOf = ({ name, status, message, fix }: Verdict): string =>
  `${status.padEnd(10)}${name.padEnd(11)}${message}${fix ? `\n${" ".repeat(21)}${fix}` : ""}`;

/** `plumbline doctor`. It tries each part, changes nothing and makes no connection. */
export async function doctor(invocation: Invocation): Promise<number> {
  const checks = await withContext(invocation, (context) => runChecks(context, invocation.program), true);
  const ok = checks.every(({ status }) => status !== "fail");
  await print(invocation.io, `${invocation.json ? JSON.stringify({ ok, checks }) : checks.map(lineOf).join("\n")}\n`);
  return ok ? 0 : 1;
}
