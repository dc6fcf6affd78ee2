import { chmodSync, cpSync, existsSync, readdirSync } from "node:fs";
import { basename, delimiter, join } from "node:path";
import { execa } from "execa";
import MarkdownIt from "markdown-it";
import { expect, test } from "vitest";
import { quoteCommand } from "../../src/base/commands/quote.ts";
import { packagePath } from "../../src/base/package/files.ts";
import { folder, read } from "../harness/files.ts";
import { BUILT_PROGRAM } from "../harness/launch.ts";

// A command runs on over a backslash, or to the end of its here-document.
const COMMAND = /^\$ ((?:.*\\\n)*(?:.*<<-? ?['"]?(\w+)['"]?.*\n[\s\S]*?\n\2|.*))\n/gm;
const SEPARATOR = "-- next command --";

function commandsIn(page) {
  const blocks = new MarkdownIt().parse(page, {}).filter(({ type, info }) => type === "fence" && info === "console");
  return blocks.flatMap(({ content }) =>
    [...content.matchAll(COMMAND)].map((match, at, all) => ({
      command: match[1],
      shown: content.slice(match.index + match[0].length, all[at + 1]?.index),
    })),
  );
}

const tidy = (text) => `${text.replace(/[ \t]+$/gm, "").trim()}\n`;

/** `…` alone on a line stands for any lines, and inside a line for any text. */
function patternOf(shown) {
  const literal = (text) => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  const lines = tidy(shown).slice(0, -1).split("\n");
  const parts = lines.map((line) =>
    line.trim() === "…" ? "(?:.*\\n)*?" : `${literal(line).replaceAll("…", ".*")}\\n`,
  );
  return new RegExp(`^${parts.join("")}$`);
}

/** One shell runs a page's commands, so that a variable or a `cd` carries over as it would for a reader. */
async function outputsOf(commands, cwd) {
  const bin = folder({ plumbline: `#!/bin/sh\nexec ${quoteCommand([process.execPath, BUILT_PROGRAM])} "$@"\n` });
  chmodSync(join(bin, "plumbline"), 0o755);
  const identity = "[user]\nname = test\nemail = test@example.com\n[init]\ndefaultBranch = main\n";
  const env = { PATH: bin + delimiter + process.env.PATH, HOME: folder({ ".gitconfig": identity }) };
  const script = commands.map(({ command }) => `${command}\nprintf '\\n%s' '${SEPARATOR}'`).join("\n");
  const options = { cwd, env, extendEnv: false, stdin: "ignore" };
  return (await execa("bash", ["-c", `exec 2>&1\n${script}`], options)).stdout.split(SEPARATOR);
}

const pages = readdirSync(packagePath("docs"))
  .filter((file) => file.endsWith(".md"))
  .map((file) => ({ name: basename(file, ".md"), commands: commandsIn(read(packagePath("docs"), file)) }))
  .filter(({ commands }) => commands.length > 0);

test.each(pages)("the page on $name shows what its commands print", async ({ name, commands }) => {
  const root = folder();
  if (existsSync(packagePath("examples", name))) cpSync(packagePath("examples", name), root, { recursive: true });
  const outputs = await outputsOf(commands, root);
  for (const [at, { command, shown }] of commands.entries()) {
    const printed = tidy(outputs[at]);
    expect.soft(patternOf(shown).test(printed) ? tidy(shown) : printed, command).toBe(tidy(shown));
  }
});
