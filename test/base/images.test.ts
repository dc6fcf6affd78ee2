import { expect, test } from "vitest";
import { newCanvas, pixelsOf } from "../../src/base/images/canvas.ts";
import { font } from "../../src/base/images/font.ts";
import { showPreview } from "../../src/base/images/preview.ts";
import { decodeImage, inspectImage } from "../../src/base/images/read.ts";

const red = (format, size = { width: 40, height: 20 }) => newCanvas(size, "#f00").canvas.encode(format);

test.each(["png", "jpeg", "webp"])("a %s image is read by its content", async (format) => {
  const file = inspectImage(await red(format), "a.png");
  expect(file).toMatchObject({ format, width: 40, height: 20 });
  expect(pixelsOf(await decodeImage(file))[0]).toBeGreaterThan(250);
});

test("an image that claims too many pixels is refused from its header", async () => {
  const bytes = await red("png");
  bytes.writeUInt32BE(30_000, 16);
  bytes.writeUInt32BE(30_000, 20);
  expect(() => inspectImage(bytes, "huge.png")).toThrow("huge.png has 30000 × 30000 pixels; the limit is");
});

test("a file that is no whole image is refused with the cause", async () => {
  const messageFor = (bytes) => expect(() => inspectImage(Buffer.from(bytes), "a.png"));
  messageFor("").toThrow("a.png is empty");
  messageFor("<html>").toThrow("not a PNG, JPEG, GIF or WebP");
  messageFor("version https://git-lfs.github.com/spec/v1\n").toThrow("Git LFS pointer");
  messageFor((await red("png")).fill(7, 60, 70)).toThrow("damaged or incomplete");
  for (const format of ["png", "jpeg", "webp"])
    messageFor((await red(format)).subarray(0, -14)).toThrow("damaged or incomplete");
});

test("the bundled font draws text", () => {
  const { canvas, pen } = newCanvas({ width: 60, height: 30 });
  pen.font = font(20, "bold");
  pen.fillText("Жé→", 0, 22);
  expect(pixelsOf(canvas).some((byte) => byte > 0)).toBe(true);
});

test("a preview is small and keeps the picture's shape", async () => {
  const shown = [];
  await showPreview({ showImage: (image) => shown.push(image) }, newCanvas({ width: 4000, height: 1000 }).canvas);
  expect(inspectImage(shown[0].data, "preview")).toMatchObject({ format: "jpeg", width: 1500, height: 375 });
});
