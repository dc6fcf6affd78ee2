import { execFileSync } from "node:child_process";
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Demo } from "./context.ts";

type Located = { step?: number; file?: string; directory?: string; line?: number; status?: string; symbol?: string };

const place = ({ file, directory, line }: Located): string => (file ? `${file}:${line}` : `${directory}/`);

export const demo: Demo = async ({ root, call, say, show }) => {
  const git = (...args: string[]): unknown =>
    execFileSync(
      "git",
      ["-c", "user.name=Demo", "-c", "user.email=demo@example.com", "-c", "commit.gpgsign=false", ...args],
      { cwd: root },
    );
  git("init", "-q");
  git("add", "-A");
  git("commit", "-qm", "Open the shop");

  say("A plan reads the request and proposes real places.");
  const plan = await call("tour_plan", { request: "a quick tour for a new hire" });
  show(
    [
      `${plan.persona}, ${plan.depth}`,
      ...plan.stops.map((stop: Located) => `${place(stop)} ${stop.symbol ?? ""}`),
    ].join("\n"),
  );

  say("A model that quotes code which is not there writes nothing.");
  const steps = [{ file: "src/payments.js", quote: "gateway.refund({ cents })", description: "Refunds happen here." }];
  const refused = await call("tour_write", { title: "Refunds", steps });
  show(refused.problems[0].message);

  say("Someone renames a file and adds two lines at its top. The tour that pointed there is repaired.");
  const [from, to] = [join(root, "src/payments.js"), join(root, "src/billing.js")];
  renameSync(from, to);
  writeFileSync(to, `// Talks to the card gateway.\n\n${readFileSync(to, "utf8")}`);
  const { tours } = await call("tour_check", { fix: true });
  show(tours[0].steps.map((step: Located) => `step ${step.step}: ${step.status}, ${place(step)}`).join("\n"));

  const played = await call("tour_run", { tour: "Checkout", step: 3 });
  const [{ status, description, code, code_line, line }] = played.steps;
  show(`${status}: ${description}\n${code.split("\n")[line - code_line].trim()}`);
};
