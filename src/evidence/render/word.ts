import { Document, HeadingLevel, ImageRun, type IParagraphOptions, Packer, Paragraph } from "docx";
import type { Claim, Exhibit, Report } from "./exhibits.ts";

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

function picture({ png, width, height, caption }: Exhibit): Paragraph {
  const transformation = { width: width * PIXELS_PER_POINT, height: height * PIXELS_PER_POINT };
  const altText = { name: "Source", title: "Source", description: clean(caption) };
  return new Paragraph({ children: [new ImageRun({ type: "png", data: png, transformation, altText })] });
}

const claimParagraphs = ({ heading, paragraphs, warnings, exhibits }: Claim): Paragraph[] => [
  paragraph(heading, { heading: HeadingLevel.HEADING_2, keepNext: true }),
  // A claim stays on the page of its first picture.
  ...paragraphs.map((text, at) => paragraph(text, { keepNext: at === paragraphs.length - 1 })),
  ...warnings.map((text) => paragraph(text, { style: "Unverified" })),
  ...exhibits.flatMap((exhibit) => [
    paragraph(exhibit.caption, { style: "Caption", keepNext: true }),
    picture(exhibit),
  ]),
];

export function toWord({ title, subtitle, warning, claims, note }: Report): Promise<Buffer> {
  const children = [
    paragraph(title, { heading: HeadingLevel.HEADING_1 }),
    ...(subtitle ? [paragraph(subtitle, { style: "Subtitle" })] : []),
    ...(warning ? [paragraph(warning, { style: "Unverified" })] : []),
    ...claims.flatMap(claimParagraphs),
    paragraph(note, { style: "Caption", spacing: { before: 360 } }),
  ];
  const sections = [{ properties: { page: { size: LETTER } }, children }];
  const authors = { creator: "Plumbline", lastModifiedBy: "Plumbline" };
  return Packer.toBuffer(new Document({ title: clean(title), ...authors, styles: STYLES, sections }));
}
