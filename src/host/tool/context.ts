import { setMaxListeners } from "node:events";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Context } from "../../base/call/context.ts";
import { authorizeCommands, authorizePublishing, type CommandJudge, type Permissions } from "./consent.ts";
import type { Lifetime } from "./lifetime.ts";

const LONGEST_TURN_MS = 20;
const PROGRESS_INTERVAL_MS = 100;

type Given = "workspace" | "env" | "caller" | "governance" | "signal" | "waitsForBackground" | "progress" | "ask";

/** What differs between a call over MCP and one on the command line. */
export interface CallSite extends Pick<Context, Given | "showImage"> {
  permissions: Permissions;
  lifetime: Lifetime;
  judgeCommand: CommandJudge | undefined;
}

function throttled(report: Context["progress"]): Context["progress"] {
  let due = 0;
  return (done, total, message) => {
    const now = performance.now();
    if (now < due && done !== total) return;
    due = now + PROGRESS_INTERVAL_MS;
    report(done, total, message);
  };
}

export function createContext(site: CallSite): Context {
  const { permissions, lifetime, judgeCommand, ...given } = site;
  setMaxListeners(0, site.signal);
  let turnEnds = performance.now() + LONGEST_TURN_MS;
  const context: Context = {
    ...given,
    progress: throttled(site.progress),
    async yieldToEventLoop() {
      if (performance.now() > turnEnds) {
        await nextTurn();
        turnEnds = performance.now() + LONGEST_TURN_MS;
      }
      site.signal.throwIfAborted();
    },
    background: (work) =>
      lifetime.track(work(createContext({ ...site, signal: lifetime.signal, ask: async () => undefined }))),
    authorizeCommands: (commands) => authorizeCommands(context, commands, permissions, judgeCommand),
    authorizePublishing: (action) => authorizePublishing(context, action, permissions),
  };
  return context;
}
