import { readFileSync } from "node:fs";
import { join } from "node:path";
import { newCanvas, pixelsOf } from "../../src/base/images/canvas.ts";
import { decodeImage, inspectImage } from "../../src/base/images/read.ts";

/** A canvas with a rectangle for each `[box, colour]`. */
export function drawing(width, height, rectangles = [], background = "#fff") {
  const { canvas, pen } = newCanvas({ width, height }, background);
  for (const [[x0, y0, x1, y1], colour] of rectangles) {
    pen.fillStyle = colour;
    pen.fillRect(x0, y0, x1 - x0, y1 - y0);
  }
  return canvas;
}

export const png = (...args) => drawing(...args).encodeSync("png");

const hex = (bytes) => `#${Buffer.from(bytes).toString("hex")}`;

/** An image file's size, the colour at a point, and the colours that it has. */
export async function look(root, name) {
  const canvas = await decodeImage(inspectImage(readFileSync(join(root, name)), name));
  const { width, height } = canvas;
  const pixels = pixelsOf(canvas);
  const at = (x, y) => hex(pixels.subarray((y * width + x) * 4, (y * width + x) * 4 + 3));
  const colours = () =>
    [...new Set(new Uint32Array(pixels.buffer))].map((c) => hex([c & 255, (c >> 8) & 255, (c >> 16) & 255]));
  return { width, height, at, colours };
}

/** Plays a GIF in the browser's own decoder: each frame's time, and its colours at the given points. */
export function playGif(page, root, name, points) {
  return page.evaluate(
    async ([base64, points]) => {
      const decoder = new ImageDecoder({
        data: Uint8Array.from(atob(base64), (c) => c.charCodeAt(0)),
        type: "image/gif",
      });
      await decoder.tracks.ready;
      const frames = [];
      for (let frameIndex = 0; frameIndex < decoder.tracks.selectedTrack.frameCount; frameIndex++) {
        const { image } = await decoder.decode({ frameIndex });
        const pen = new OffscreenCanvas(image.displayWidth, image.displayHeight).getContext("2d");
        pen.drawImage(image, 0, 0);
        const colourAt = ([x, y]) => [...pen.getImageData(x, y, 1, 1).data.slice(0, 3)];
        frames.push({ ms: image.duration / 1000, colours: points.map(colourAt) });
        image.close();
      }
      return frames;
    },
    [readFileSync(join(root, name)).toString("base64"), points],
  );
}
