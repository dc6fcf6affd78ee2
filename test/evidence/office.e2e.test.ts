import { Document, FootnoteReferenceRun, Header, Packer, Paragraph, TextRun } from "docx";
import { expect, test } from "vitest";
import { findLibreOffice } from "../../src/base/office/find.ts";
import { folder } from "../harness/files.ts";
import { need } from "../harness/needs.ts";
import { built, inProcess } from "../harness/scenario.ts";
import { claim, LEASE, request, serve } from "./sources.ts";

const SENTENCES = Array.from({ length: 170 }, (_, at) => `Item ${at} is sold “as is” and ships in week ${at + 1}`);

const contract = () =>
  Packer.toBuffer(
    new Document({
      footnotes: { 1: { children: [new Paragraph("Unless the buyer collects it.")] } },
      sections: [
        {
          headers: { default: new Header({ children: [new Paragraph("Sales terms")] }) },
          children: [
            new Paragraph({
              children: [
                new TextRun("Shipping"),
                new FootnoteReferenceRun(1),
                new TextRun(` is free, ${SENTENCES.join(", ")}.`),
              ],
            }),
          ],
        },
      ],
    }),
  );

test("a Word file is converted once, and a sentence is followed past its footnote and header", async (context) => {
  need(context, findLibreOffice(process.env), "LibreOffice");
  const root = folder({ "terms.docx": await contract() });
  const { pages } = await inProcess.whole(root, "evidence_read", { source: "terms.docx" });
  expect(pages).toHaveLength(2);
  const first = Number(/Item (\d+)/.exec(pages[1].text)[1]);
  const anchors = [
    "Shipping is free",
    SENTENCES.slice(first - 2, first + 1)
      .join(", ")
      .replace(/[“”]/g, '"'),
  ];
  const args = request(claim(anchors), { source: "terms.docx" });
  const result = await built.whole(root, "evidence_build", args, { env: { PLUMBLINE_LIBREOFFICE: "absent" } });
  expect(result).toMatchObject({ ok: true, anchors: [{ page: 1 }, { page: 1, end_page: 2 }] });
});

test("the Word document that is built opens, with its claims, captions and marks", async (context) => {
  need(context, findLibreOffice(process.env), "LibreOffice");
  const root = folder({ "lease.pdf": LEASE });
  const sections = [
    claim("on signing", { analysis: "Due at once.\n\nA <b> & a bell\x07 stay text." }),
    claim("Pets are allowed"),
  ];
  await built.whole(root, "evidence_build", request(sections, { output: "out.docx", allow_missing: true }));
  const { pages } = await inProcess.whole(root, "evidence_read", { source: "out.docx" });
  expect(pages[0].text).toMatch(
    /^Review\n.*A claim\nDue at once.\nA <b> & a bell stay text.\nSource: lease.pdf, page 1. Highlighted: “on signing”\n.*Not verified: “Pets are allowed”/s,
  );
});

test("RTF named .doc is read without loading what it links to, and a damaged file is named", async (context) => {
  need(context, findLibreOffice(process.env), "LibreOffice");
  const { origin, requests } = await serve({});
  const picture = `{\\field{\\*\\fldinst INCLUDEPICTURE "${origin}/logo.png" \\\\d}{\\fldrslt}}`;
  const root = folder({
    "old.doc": `{\\rtf1\\ansi Le caf\\'e9 est pay\\'e9.${picture}}`,
    "cut.docx": (await contract()).subarray(0, 2000),
  });
  const client = await inProcess.connect(root);
  expect((await client.call("evidence_read", { source: "old.doc", find: "café est payé" })).ok).toBe(true);
  expect(requests).toEqual([]);
  expect((await client.refusal("evidence_read", { source: "cut.docx" })).message).toMatch(/cut.docx: it is damaged/);
});

test("a Word file with a password says so", async () => {
  const locked = Buffer.concat([Buffer.from("d0cf11e0a1b11ae1", "hex"), Buffer.from("EncryptedPackage", "utf16le")]);
  const client = await inProcess.connect(folder({ "locked.docx": locked }));
  expect((await client.refusal("evidence_read", { source: "locked.docx" })).code).toBe("encrypted_source");
});
