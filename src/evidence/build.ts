import type { Context } from "../base/call/context.ts";
import { worstFirst } from "../base/errors/problem.ts";
import { showPreview } from "../base/images/preview.ts";
import { plural } from "../base/text/wording.ts";
import type { Content } from "../base/workspace/atomic-write.ts";
import { claimOutput } from "../base/workspace/output.ts";
import { type CheckedSection, type ClaimProblem, checkSection, type Section } from "./claims/check.ts";
import { assertPhrase } from "./claims/not-found.ts";
import { toContactSheet } from "./render/contact-sheet.ts";
import { type Claim, type Report, sourceLine, withCrops } from "./render/crops.ts";
import { toHtml } from "./render/html.ts";
import { SourceDocument, unreadablePages } from "./source/document.ts";
import { openSource } from "./source/source.ts";

const ENDINGS = [".docx", ".html", ".png"] as const;
const DEFAULT_DPI = 200;
// As much of the crops as a preview can show with their text still readable.
const PREVIEW = { dpi: 110, height: 560 };

export interface BuildRequest {
  source: string;
  output: string;
  overwrite?: boolean;
  title: string;
  subtitle?: string;
  sections: Section[];
  dpi?: number;
  allow_missing?: boolean;
}

async function encode(report: Report, ending: (typeof ENDINGS)[number], dpi: number): Promise<Content> {
  if (ending === ".html") return toHtml(report);
  if (ending === ".png") return (await toContactSheet(report.claims, dpi)).encode("png");
  return (await import("./render/word.ts")).toWord(report);
}

async function compose(request: BuildRequest, sections: CheckedSection[], document: SourceDocument): Promise<Report> {
  const claims: Claim[] = [];
  for (const section of sections) {
    claims.push(await withCrops(section, document, request.dpi ?? DEFAULT_DPI));
    document.context.progress(claims.length, sections.length, "Drawing crops");
  }
  const marked = claims.filter(({ warnings }) => warnings.length > 0).length;
  const share = `${marked} of ${plural(claims.length, "claim")}`;
  return {
    title: request.title,
    subtitle: request.subtitle,
    warning:
      marked > 0 ? `Words quoted for ${share} were not found in the source. See “Not verified” below.` : undefined,
    claims,
    note: `Each picture is cut from ${sourceLine(document.source)}. Plumbline checked that the highlighted words stand there. Whether they support the claim is for you to judge.`,
  };
}

/** Finds every anchor, and only then draws and writes. */
export async function buildEvidence(request: BuildRequest, context: Context) {
  for (const [at, { anchors }] of request.sections.entries())
    for (const anchor of anchors) assertPhrase(anchor, `An anchor of section ${at + 1}`);
  const output = await claimOutput(context.workspace, request, ENDINGS);
  const source = await openSource(request, context);

  return SourceDocument.use(source, context, async (document) => {
    const sections: CheckedSection[] = [];
    for (const [at, section] of request.sections.entries())
      sections.push(await checkSection(section, at + 1, document));
    const anchors = sections.flatMap(({ checked }) => checked.map(({ report }) => report));
    const missing = anchors.filter(({ found }) => !found).length;
    const blindSpots = missing > 0 ? unreadablePages(await document.pages()) : [];
    const problems = worstFirst<ClaimProblem>([...blindSpots, ...sections.flatMap((section) => section.problems)]);
    const findings = {
      found: anchors.length - missing,
      missing,
      retrieved_at: source.retrieved?.toISOString(),
      problems,
      anchors,
    };
    if (missing > 0 && !request.allow_missing) {
      const next =
        "Nothing was written. Quote the source's own words, change any claim that they do not bear out, and build again.";
      return { ok: false, ...findings, next };
    }

    const report = await compose(request, sections, document);
    await output.write(await encode(report, output.ending, request.dpi ?? DEFAULT_DPI));
    if (context.showImage) await showPreview(context, await toContactSheet(report.claims, PREVIEW.dpi, PREVIEW.height));
    const next =
      missing > 0
        ? "Tell the user which claims are marked as not verified."
        : problems.length > 0
          ? "Weigh each warning; if one changes a claim or a page that it cites, build again."
          : undefined;
    return { ok: true, output: output.path, ...findings, next };
  });
}
