import { Document, HeadingLevel, ImageRun, type IParagraphOptions, Packer, Paragraph } from "docx";
import { unzipSync, type Zippable, zipSync } from "fflate";
import type { Claim, Crop, Report } from "./crops.ts";

const PIXELS_PER_POINT = 96 / 72;
// Word counts font sizes in half points, and distances in twentieths of a point.
const LETTER = { width: 12_240, height: 15_840 };
const [INK, GREY, RED] = ["1F3864", "5F5F5F", "B42318"];

const STYLES = {
  default: {
    document: { run: { font: "Calibri", size: 22 }, paragraph: { spacing: { after: 120 } } },
    heading1: { run: { size: 36, bold: true, color: INK } },
    heading2: { run: { size: 26, bold: true, color: INK }, paragraph: { spacing: { before: 320, after: 80 } } },
  },
  paragraphStyles: [
    { id: "Normal", name: "Normal", quickFormat: true },
    { id: "Subtitle", name: "Subtitle", basedOn: "Normal", run: { color: GREY } },
    {
      id: "Caption",
      name: "caption",
      basedOn: "Normal",
      run: { size: 17, italics: true, color: GREY },
      paragraph: { spacing: { before: 120, after: 40 } },
    },
    { id: "Unverified", name: "Unverified", basedOn: "Normal", run: { bold: true, color: RED } },
  ],
};

/** XML cannot hold control characters, and Word refuses a file that has one. */
const clean = (text: string): string => text.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, " ");

const paragraph = (text: string, options: IParagraphOptions): Paragraph =>
  new Paragraph({ text: clean(text), ...options });

function picture({ width, height, caption }: Crop, number: number): Paragraph {
  const transformation = { width: width * PIXELS_PER_POINT, height: height * PIXELS_PER_POINT };
  const altText = { name: "Source", title: "Source", description: clean(caption) };
  return new Paragraph({
    children: [new ImageRun({ type: "png", data: Buffer.from(String(number)), transformation, altText })],
  });
}

const claimParagraphs = ({ heading, paragraphs, warnings, crops }: Claim, all: Crop[]): Paragraph[] => [
  paragraph(heading, { heading: HeadingLevel.HEADING_2, keepNext: true }),
  // A claim stays on the page of its first picture.
  ...paragraphs.map((text, at) => paragraph(text, { keepNext: at === paragraphs.length - 1 })),
  ...warnings.map((text) => paragraph(text, { style: "Unverified" })),
  ...crops.flatMap((crop) => [
    paragraph(crop.caption, { style: "Caption", keepNext: true }),
    picture(crop, all.indexOf(crop)),
  ]),
];

/**
 * The library hashes and deflates each picture in JavaScript, which takes longer than drawing it. So it is given each
 * picture's number in place of its bytes, and the bytes are put into the finished archive.
 */
function withPictures(archive: Buffer, crops: readonly Crop[]): Uint8Array {
  const members: Zippable = {};
  for (const [name, bytes] of Object.entries(unzipSync(archive))) {
    const crop = name.endsWith(".png") ? crops[Number(Buffer.from(bytes).toString())] : undefined;
    if (!name.endsWith("/")) members[name] = crop ? [crop.png, { level: 0 }] : bytes;
  }
  return zipSync(members);
}

export async function toWord({ title, subtitle, warning, claims, note }: Report): Promise<Uint8Array> {
  const crops = claims.flatMap((claim) => claim.crops);
  const children = [
    paragraph(title, { heading: HeadingLevel.HEADING_1 }),
    ...(subtitle ? [paragraph(subtitle, { style: "Subtitle" })] : []),
    ...(warning ? [paragraph(warning, { style: "Unverified" })] : []),
    ...claims.flatMap((claim) => claimParagraphs(claim, crops)),
    paragraph(note, { style: "Caption", spacing: { before: 360 } }),
  ];
  const sections = [{ properties: { page: { size: LETTER } }, children }];
  const authors = { creator: "Plumbline", lastModifiedBy: "Plumbline" };
  const document = new Document({ title: clean(title), ...authors, styles: STYLES, sections });
  return withPictures(await Packer.toBuffer(document), crops);
}
