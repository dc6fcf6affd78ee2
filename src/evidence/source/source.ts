import { createReadStream } from "node:fs";
import { mkdtemp, rm, stat } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { findBrowser } from "../../base/browser/find.ts";
import { urlOf } from "../../base/browser/url-rule.ts";
import type { Context } from "../../base/call/context.ts";
import { sha256 } from "../../base/data/sha256.ts";
import { Failure } from "../../base/errors/failure.ts";
import { writeAtomically } from "../../base/workspace/atomic-write.ts";
import { digestOfFile } from "../../base/workspace/output.ts";
import { keepNewest } from "../../base/workspace/prune.ts";
import { download } from "./download.ts";
import { kindOf } from "./file-kinds.ts";
import { officeToPdf } from "./office.ts";
import { hasTrackedDeletions } from "./tracked-changes.ts";
import { printPage } from "./web-page.ts";

const CACHE = "evidence";
const KEPT_COPIES = 50;
const DOCUMENT_URL = /\.(?:pdf|docx?|rtf|odt)$/i;

/** A source as the PDF that its pages and boxes refer to. */
export interface Source {
  pdfPath: string;
  /** As messages name it. */
  name: string;
  /** As captions name it. */
  label: string;
  /** When a source on the web was fetched. */
  retrieved?: Date;
}

interface Request {
  source: string;
  refresh?: boolean;
  /** How old the copy of a source on the web may be. */
  maxAgeMs?: number;
}

type Convert = (scratch: string) => Promise<string | Buffer>;

/** The stored PDF for `key`, made first if there is none young enough. A failed conversion leaves the old one. */
async function cached(key: string, maxAgeMs: number, context: Context, convert: Convert): Promise<string> {
  const { workspace } = context;
  const path = workspace.statePath(CACHE, `${sha256(key).slice(0, 32)}.pdf`);
  const stored = await stat(path).catch(() => undefined);
  if (stored && Math.abs(Date.now() - stored.mtimeMs) < maxAgeMs) return path;
  context.progress(0, undefined, "Converting the source");
  const scratch = await mkdtemp(join(tmpdir(), "plumbline-evidence-"));
  try {
    const pdf = await convert(scratch);
    const folder = workspace.stateFolder(CACHE);
    await writeAtomically(path, typeof pdf === "string" ? createReadStream(pdf) : pdf);
    await keepNewest(folder, ".pdf", KEPT_COPIES);
    return path;
  } finally {
    await rm(scratch, { recursive: true, force: true, maxRetries: 3 });
  }
}

function printed(pdf: Buffer | undefined, name: string): Buffer {
  if (pdf) return pdf;
  const hint = "Save it as a PDF, or with a name that ends in .html.";
  throw new Failure("unsupported_source", `The browser does not show ${name} as a page.`, hint);
}

async function fromWeb(url: URL, scratch: string, context: Context): Promise<string | Buffer> {
  // A document needs no browser, and a page is not asked for twice.
  const likelyPage = !DOCUMENT_URL.test(url.pathname) && findBrowser(context.env);
  const page = likelyPage && (await printPage(url.href, context));
  if (page) return page;
  const [path, name] = [join(scratch, "download"), url.href];
  const kind = (await download(name, path, context.signal)) ? await kindOf(path, name) : "html";
  if (kind === "html") return printed(await printPage(name, context), name);
  return kind === "pdf" ? path : officeToPdf({ path, name, kind }, scratch, context);
}

/** Converts a source once and keeps the result, so that reading and building see the same pages. */
export async function openSource({ source, refresh, maxAgeMs = Infinity }: Request, context: Context): Promise<Source> {
  const url = urlOf(source, context.workspace);
  if (url.protocol !== "file:" || url.host !== "") {
    const pdfPath = await cached(url.href, refresh ? 0 : maxAgeMs, context, (scratch) =>
      fromWeb(url, scratch, context),
    );
    // A document that is passed on must not carry a password.
    const label = Object.assign(new URL(url), { username: "", password: "" }).href;
    return { pdfPath, name: label, label, retrieved: (await stat(pdfPath)).mtime };
  }
  const path = fileURLToPath(url);
  const [name, label] = [context.workspace.relative(path), basename(path)];
  const kind = await kindOf(path, name);
  if (kind === "pdf") return { pdfPath: path, name, label };
  // An HTML file draws on the files beside it, so its place is part of what it is.
  const key = `${await digestOfFile(path)} ${kind === "html" ? url.href : ""}`;
  const pdfPath = await cached(key, refresh ? 0 : Infinity, context, async (scratch) =>
    kind === "html"
      ? printed(await printPage(url.href, context), name)
      : officeToPdf({ path, name, kind }, scratch, context),
  );
  const hasDeletions = kind === "docx" && (await hasTrackedDeletions(path, name));
  return { pdfPath, name, label: hasDeletions ? `${label} (tracked changes accepted)` : label };
}
