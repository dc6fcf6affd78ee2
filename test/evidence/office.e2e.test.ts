import {
  DeletedTextRun,
  Document,
  FootnoteReferenceRun,
  Header,
  ImageRun,
  InsertedTextRun,
  Packer,
  Paragraph,
  TextRun,
} from "docx";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import { findLibreOffice } from "../../src/base/office/find.ts";
import { folder } from "../harness/files.ts";
import { need } from "../harness/needs.ts";
import { built, inProcess } from "../harness/scenario.ts";
import { captionsIn, claim, LEASE, request, serve } from "./sources.ts";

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

test("RTF named .doc is read, and a damaged file is named", async (context) => {
  need(context, findLibreOffice(process.env), "LibreOffice");
  const cut = (await contract()).subarray(0, 2000);
  const client = await inProcess.connect(
    folder({ "old.doc": "{\\rtf1\\ansi Le caf\\'e9 est pay\\'e9.}", "cut.docx": cut }),
  );
  expect((await client.call("evidence_read", { source: "old.doc", find: "café est payé" })).ok).toBe(true);
  expect((await client.refusal("evidence_read", { source: "cut.docx" })).message).toMatch(/cut.docx: it is damaged/);
});

test("a Word file on the web is read without loading the picture that it links to", async (context) => {
  need(context, findLibreOffice(process.env), "LibreOffice");
  const routes = {};
  const { origin, requests } = await serve(routes);
  const logo = new ImageRun({ type: "png", data: Buffer.from("logo"), transformation: { width: 50, height: 50 } });
  const children = [new Paragraph({ children: [new TextRun("Hello"), logo] })];
  const members = unzipSync(await Packer.toBuffer(new Document({ sections: [{ children }] })));
  const edit = (name, from, to) =>
    Object.assign(members, { [name]: strToU8(strFromU8(members[name]).replace(from, to)) });
  edit("word/document.xml", "r:embed", "r:link");
  edit("word/_rels/document.xml.rels", /Target="media[^"]*"/, `Target="${origin}/logo.png" TargetMode="External"`);
  routes["/letter.docx"] = [200, {}, zipSync(members)];
  const { pages } = await inProcess.whole(folder(), "evidence_read", { source: `${origin}/letter.docx` });
  expect([pages[0].text, requests]).toEqual(["Hello", ["/letter.docx"]]);
});

test("tracked changes are read as accepted, and the caption says so", async (context) => {
  need(context, findLibreOffice(process.env), "LibreOffice");
  const change = { author: "Buyer", date: "2024-01-01T00:00:00Z" };
  const edit = [
    new DeletedTextRun({ ...change, id: 1, text: "60" }),
    new InsertedTextRun({ ...change, id: 2, text: "30" }),
  ];
  const paragraph = new Paragraph({ children: [new TextRun("Pay within "), ...edit, new TextRun(" days.")] });
  const root = folder({ "draft.docx": await Packer.toBuffer(new Document({ sections: [{ children: [paragraph] }] })) });
  const args = request(claim(["within 30 days", "within 60"]), { source: "draft.docx", allow_missing: true });
  expect((await inProcess.whole(root, "evidence_build", args)).anchors).toMatchObject([
    { found: true },
    { found: false },
  ]);
  expect(captionsIn(root, "out.html")[0]).toContain("draft.docx (tracked changes accepted), page 1");
});

test("a Word file with a password says so", async () => {
  const locked = Buffer.concat([Buffer.from("d0cf11e0a1b11ae1", "hex"), Buffer.from("EncryptedPackage", "utf16le")]);
  const client = await inProcess.connect(folder({ "locked.docx": locked }));
  expect((await client.refusal("evidence_read", { source: "locked.docx" })).code).toBe("encrypted_source");
});
