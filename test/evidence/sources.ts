import { once } from "node:events";
import { createServer } from "node:http";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { loadCanvas, newCanvas, pixelsOf } from "../../src/base/images/canvas.ts";
import { PdfFile } from "../../src/evidence/pdf/file.ts";
import { readPage } from "../../src/evidence/text/pages.ts";
import { buildReadingOrder } from "../../src/evidence/text/reading-order.ts";
import { folder, read } from "../harness/files.ts";
import { pdf, text } from "./pdfs.ts";

/** The reading order of a PDF with these pages. */
export const flowOf = (pages) =>
  PdfFile.use(join(folder({ "a.pdf": pdf(pages) }), "a.pdf"), "a.pdf", (file) =>
    buildReadingOrder(
      pages.map((_, at) => readPage(file, at + 1)),
      async () => {},
    ),
  );

export const LEASE = pdf([
  [
    text(["The tenant pays a deposit of $2,400 on signing.", "Pets are not allowed without written consent."]),
    text("Notice must be in writing.", { y: 400 }),
    text("Either party may end this lease by giving the", { y: 700 }),
    text("1", { x: 300, y: 750 }),
  ],
  [
    text("other party 60 days of notice.", { y: 90 }),
    text(["Notice must be in writing.", "It goes to the address on the cover."], { y: 400 }),
    text("2", { x: 300, y: 750 }),
  ],
]);

export const claim = (anchors, more = {}) => ({
  heading: "A claim",
  analysis: "It says so.",
  anchors: [anchors].flat(),
  ...more,
});

export const request = (sections, more = {}) => ({
  source: "lease.pdf",
  output: "out.html",
  title: "Review",
  sections: [sections].flat(),
  ...more,
});

/** A loopback server that answers from `routes`: a path to `[status, headers, body]`, or to HTML. */
export async function serve(routes) {
  const requests = [];
  const server = createServer(({ url }, response) => {
    requests.push(url);
    const route = routes[url] ?? [404, { "content-type": "text/html" }, "<h1>No such page</h1>"];
    const [status, headers, body] = typeof route === "string" ? [200, { "content-type": "text/html" }, route] : route;
    response.writeHead(status, headers).end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  return { origin: `http://127.0.0.1:${server.address().port}`, requests };
}

/** A picture's size, the box around its outline, and how much dark ink lies inside and outside that box. */
export async function inspect(png) {
  const image = await loadCanvas().loadImage(png);
  const { width, height } = image;
  const { canvas, pen } = newCanvas({ width, height });
  pen.drawImage(image, 0, 0);
  const pixels = pixelsOf(canvas);
  const [outline, ink] = [[Infinity, Infinity, -1, -1], []];
  let yellow = 0;
  for (let at = 0; at < width * height; at++) {
    const [x, y, red, green, blue] = [
      at % width,
      Math.floor(at / width),
      pixels[4 * at],
      pixels[4 * at + 1],
      pixels[4 * at + 2],
    ];
    if (red < 100 && green < 100) ink.push([x, y]);
    else if (red > 240 && green > 220 && blue < 140) yellow++;
    else if (red > 220 && green < 130 && blue < 70)
      outline.splice(0, 4, Math.min(outline[0], x), Math.min(outline[1], y), Math.max(outline[2], x), y);
  }
  const inside = ink.filter(
    ([x, y]) => x >= outline[0] && x <= outline[2] && y >= outline[1] && y <= outline[3],
  ).length;
  return { width, height, outline, yellow, inside, outside: ink.length - inside };
}

export const picturesIn = (root, name) =>
  [...read(root, name).matchAll(/image\/png;base64,([^"]+)/g)].map(([, data]) => Buffer.from(data, "base64"));

export const captionsIn = (root, name) =>
  [...read(root, name).matchAll(/<figcaption>(.*?)<\/figcaption>/g)].map(([, caption]) => caption);
