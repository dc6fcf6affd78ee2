import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { packagePath } from "../src/base/package/files.ts";
import { pdf, text } from "../test/evidence/pdfs.ts";
import { type Benchmark, interleaved, PLUMBLINE, timeNode } from "./harness/measure.ts";

const CLAIMS = 20;
const ROWS = 52;

// The least that any such tool does: PDFium reads the text of every page.
const READ_TEXT = `
const { readFileSync } = require("fs");
const wasmBinary = readFileSync(require.resolve("@embedpdf/pdfium/pdfium.wasm"));
require("@embedpdf/pdfium").init({ wasmBinary }).then((lib) => {
  lib.PDFiumExt_Init();
  const [bytes, { malloc }] = [readFileSync(process.argv[1]), lib.pdfium.wasmExports];
  const [file, out] = [malloc(bytes.length), malloc(1 << 16)];
  lib.pdfium.HEAPU8.set(bytes, file);
  const document = lib.FPDF_LoadMemDocument(file, bytes.length, "");
  for (let at = 0; at < lib.FPDF_GetPageCount(document); at++) {
    const page = lib.FPDF_LoadPage(document, at);
    const text = lib.FPDFText_LoadPage(page);
    lib.FPDFText_GetText(text, 0, lib.FPDFText_CountChars(text), out);
    lib.FPDFText_ClosePage(text);
    lib.FPDF_ClosePage(page);
  }
});`;

const word = (seed) =>
  (((seed + 1) * 2_654_435_761) % 11_881_373).toString(26).replace(/\d/g, (digit) => "qrstuvwxyz"[digit]);
const lineOf = (page, row) => Array.from({ length: 7 }, (_, at) => word((page * 2 * ROWS + row) * 7 + at)).join(" ");

/** A paper in two columns, with some 4,300 characters a page. */
function writePaper(path, pages) {
  const column = (page, side) =>
    text(
      Array.from({ length: ROWS }, (_, row) => lineOf(page, side * ROWS + row)),
      { x: 60 + 256 * side, y: 80, size: 10, leading: 12 },
    );
  const page = (_, at) => [
    text("A generated paper", { y: 40, size: 8 }),
    column(at, 0),
    column(at, 1),
    text(String(at + 1), { x: 300, y: 750 }),
  ];
  writeFileSync(path, pdf(Array.from({ length: pages }, page)));
}

function subjects(scratch, pages, memory) {
  const source = join(scratch, `paper-${pages}.pdf`);
  writePaper(source, pages);
  const sections = Array.from({ length: CLAIMS }, (_, at) => {
    const [page, row] = [Math.floor((at * pages) / CLAIMS), at * 5];
    return {
      heading: `Claim ${at}`,
      analysis: "It says so.",
      anchors: [`${lineOf(page, row)} ${lineOf(page, row + 1)}`],
    };
  });
  const input = JSON.stringify({ source, output: "out.docx", title: "Claims", sections });
  async function build() {
    const run = await timeNode([PLUMBLINE, "call", "evidence_build"], { cwd: scratch, input, memory });
    if (JSON.parse(run.stdout).found !== CLAIMS) throw new Error(`Not every claim was found: ${run.stdout}`);
    return run;
  }
  return [build, () => timeNode(["-e", READ_TEXT, source], { cwd: packagePath(), memory })];
}

export const benchmark: Benchmark = async function* (scratch) {
  const baseline = (value) => ({ name: "PDFium reading the text", value });
  const timed = subjects(scratch, 15, false).map((subject) => async () => (await subject()).ms);
  const [value, reading] = await interleaved(5, timed);
  yield {
    name: "20 claims on a 15-page PDF, to Word",
    unit: "ms",
    value,
    baseline: baseline(reading),
    limit: { max: 3000 },
  };

  const [build, read] = subjects(scratch, 500, true);
  const [built, least] = [await build(), await read()];
  const name = "20 claims on a 500-page PDF";
  yield { name, unit: "ms", value: built.ms, baseline: baseline(least.ms) };
  yield {
    name: `${name}: peak memory`,
    unit: "MB",
    value: built.megabytes,
    baseline: baseline(least.megabytes),
    limit: { max: 400 },
  };
};
