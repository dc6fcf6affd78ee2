import { encodeText } from "../../src/base/text/encoding.ts";

// Codes that Windows-1252 leaves free.
const EXTRA_GLYPHS = { ﬁ: ["\x81", "fi"], ﬂ: ["\x8D", "fl"], "−": ["\x8F", "minus"] };
const DIFFERENCES = Object.values(EXTRA_GLYPHS).map(([code, name]) => `${code.charCodeAt(0)} /${name}`);
const font = (name) =>
  `<< /Type /Font /Subtype /Type1 /BaseFont /${name} /Encoding << /BaseEncoding /WinAnsiEncoding /Differences [${DIFFERENCES.join(" ")}] >> >>`;

function literal(text) {
  const mapped = text.replace(/[ﬁﬂ−]/g, (char) => EXTRA_GLYPHS[char][0]);
  const escaped = (byte) =>
    byte > 126 || "()\\".includes(String.fromCharCode(byte))
      ? `\\${byte.toString(8).padStart(3, "0")}`
      : String.fromCharCode(byte);
  return `(${[...encodeText(mapped, { encoding: "windows-1252" })].map(escaped).join("")})`;
}

/** Lines of text on a Letter page, the first with its baseline `y` points from the top. `{2}` is raised. */
export function text(lines, { x = 72, y = 100, size = 11, bold = false, grey = 0, leading = size * 1.3 } = {}) {
  const face = bold ? "/B" : "/R";
  const run = (piece, at) =>
    `${face} ${at % 2 ? size * 0.65 : size} Tf ${at % 2 ? size * 0.35 : 0} Ts ${literal(piece)} Tj`;
  const place = (line, at) =>
    `BT ${grey} g ${x} ${(792 - y - at * leading).toFixed(1)} Td ${line.split(/[{}]/).map(run).join(" ")} ET`;
  return [lines].flat().map(place).join("\n");
}

export const bar = ([x0, y0, x1, y1], colour = "0 0 0") => `${colour} rg ${x0} ${792 - y1} ${x1 - x0} ${y1 - y0} re f`;

/** A picture that covers the page. */
export const SCAN = "q 612 0 0 792 0 0 cm BI /W 2 /H 1 /BPC 8 /CS /G /F /AHx ID EEDD> EI Q";

/**
 * A PDF of these pages. Each is a list of drawing operations, or `{draw, entries, field}` with further entries for
 * the page's dictionary and the value of a form field at [200, 90, 400, 105].
 */
export function pdf(pages, { trailer = "" } = {}) {
  const objects = [undefined, undefined, font("Helvetica"), font("Helvetica-Bold")];
  const add = (object) => `${objects.push(object)} 0 R`;
  const fonts = "<< /Font << /R 3 0 R /B 4 0 R >> >>";
  const fields = [];
  const kids = pages.map((page) => {
    const { draw, entries = "", field } = page.draw ? page : { draw: page };
    const content = [draw].flat().join("\n");
    const stream = add(`<< /Length ${content.length} >>\nstream\n${content}\nendstream`);
    if (field)
      fields.push(
        add(
          `<< /Subtype /Widget /FT /Tx /F 4 /T (name) /V ${literal(field)} /DA (/R 11 Tf 0 g) /Rect [200 687 400 702] >>`,
        ),
      );
    const annotations = field ? `/Annots [${fields.at(-1)}]` : "";
    return add(
      `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 612 792] /Resources ${fonts} /Contents ${stream} ${annotations} ${entries}>>`,
    );
  });
  const form = fields.length > 0 ? `/AcroForm << /Fields [${fields.join(" ")}] /DR ${fonts} >> ` : "";
  objects[0] = `<< /Type /Catalog /Pages 2 0 R ${form}>>`;
  objects[1] = `<< /Type /Pages /Count ${kids.length} /Kids [${kids.join(" ")}] >>`;

  let file = "%PDF-1.7\n";
  const offsets = objects.map((object, at) => {
    const offset = file.length;
    file += `${at + 1} 0 obj\n${object}\nendobj\n`;
    return `${String(offset).padStart(10, "0")} 00000 n \n`;
  });
  const count = objects.length + 1;
  const table = `xref\n0 ${count}\n0000000000 65535 f \n${offsets.join("")}`;
  return Buffer.from(
    `${file}${table}trailer\n<< /Size ${count} /Root 1 0 R ${trailer}>>\nstartxref\n${file.length}\n%%EOF\n`,
  );
}

export const PASSWORD = `/ID [<00> <00>] /Encrypt << /Filter /Standard /V 1 /R 2 /P -4 /O <${"11".repeat(32)}> /U <${"22".repeat(32)}> >> `;
