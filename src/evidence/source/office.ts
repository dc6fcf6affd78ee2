import { copyFile, mkdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Context } from "../../base/call/context.ts";
import { withoutKeys } from "../../base/call/keys.ts";
import { runCommand } from "../../base/commands/run.ts";
import { Failure } from "../../base/errors/failure.ts";
import { findLibreOffice, HOW_TO_GET_LIBREOFFICE } from "../../base/office/find.ts";
import type { OfficeKind } from "./file-kinds.ts";
import { hasTrackedDeletions, withChangesAccepted } from "./tracked-changes.ts";

const TIMEOUT_MS = 180_000;

// Left to guess, LibreOffice reads a damaged file as plain text.
const FILTERS: Record<OfficeKind, string> = {
  docx: "MS Word 2007 XML",
  doc: "MS Word 97",
  rtf: "Rich Text Format",
  odt: "writer8",
};

// A document may run no macro, and may not load the files and URLs that it links to.
const SETTINGS = [
  ["Common/Security/Scripting", "DisableMacrosExecution", "true"],
  ["Common/Security/Scripting", "BlockUntrustedRefererLinks", "true"],
  ["Writer/Content/Update", "Link", "2"],
];

async function writeProfile(folder: string): Promise<void> {
  const items = SETTINGS.map(
    ([path, name, value]) =>
      `<item oor:path="/org.openoffice.Office.${path}"><prop oor:name="${name}"><value>${value}</value></prop></item>`,
  );
  await mkdir(join(folder, "user"), { recursive: true });
  await writeFile(
    join(folder, "user", "registrymodifications.xcu"),
    `<?xml version="1.0"?><oor:items xmlns:oor="http://openoffice.org/2001/registry">${items.join("")}</oor:items>`,
  );
}

/** Converts in `scratch`, with a profile of its own, so that a LibreOffice which the user has open is not disturbed. */
export async function officeToPdf(
  { path, name, kind }: { path: string; name: string; kind: OfficeKind },
  scratch: string,
  { env, signal }: Context,
): Promise<Buffer> {
  const program = findLibreOffice(env);
  if (!program)
    throw new Failure("no_libreoffice", `${name} needs LibreOffice, which was not found.`, HOW_TO_GET_LIBREOFFICE);
  const [profile, copy] = [join(scratch, "profile"), join(scratch, `source.${kind}`)];
  await writeProfile(profile);
  const hasDeletions = kind === "docx" && (await hasTrackedDeletions(path, name));
  await (hasDeletions ? writeFile(copy, await withChangesAccepted(path, name)) : copyFile(path, copy));
  const flags = [`-env:UserInstallation=${pathToFileURL(profile).href}`, "--headless", "--norestore"];
  const job = [`--infilter=${FILTERS[kind]}`, "--convert-to", "pdf", "--outdir", scratch, copy];
  const options = { cwd: scratch, env: withoutKeys(env), timeoutMs: TIMEOUT_MS, signal };
  const { timedOut } = await runCommand([program, ...flags, ...job], options);

  // LibreOffice exits with 0 when it cannot load a file.
  const pdf = timedOut ? undefined : await readFile(join(scratch, "source.pdf")).catch(() => undefined);
  if (pdf) return pdf;
  const cause = timedOut ? `it was not done after ${TIMEOUT_MS / 1000} s` : "it is damaged or has a password";
  const hint = "Export it as a PDF. If every document fails, check that LibreOffice's Writer is installed.";
  throw new Failure("conversion_failed", `LibreOffice could not convert ${name}: ${cause}.`, hint);
}
