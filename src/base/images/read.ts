import { readFile } from "node:fs/promises";
import { crc32 } from "node:zlib";
import { imageDimensionsFromData } from "image-dimensions";
import { Failure, toFailure } from "../errors/failure.ts";
import { fileSize } from "../text/read.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { assertDrawable, type Canvas, loadCanvas, newCanvas, type Size } from "./canvas.ts";

const MAX_FILE_MB = 64;
const FORMATS = ["png", "jpeg", "gif", "webp"] as const;

export type ImageFormat = (typeof FORMATS)[number];

/** An image that is known to be within the limits, and is not yet decoded. */
export interface ImageFile extends Size {
  name: string;
  format: ImageFormat;
  bytes: Buffer;
}

function hasSoundChunks(png: Buffer): boolean {
  for (let at = 8; at + 12 <= png.length; ) {
    const end = at + 8 + png.readUInt32BE(at);
    const type = png.toString("latin1", at + 4, at + 8);
    if (end + 4 > png.length || (type === "IDAT" && crc32(png.subarray(at + 4, end)) !== png.readUInt32BE(end)))
      return false;
    if (type === "IEND") return true;
    at = end + 4;
  }
  return false;
}

// A decoder draws what it can of a file that is damaged or cut off, and says nothing.
const IS_WHOLE: Record<ImageFormat, (bytes: Buffer) => boolean> = {
  png: hasSoundChunks,
  jpeg: (bytes) => bytes.includes(Buffer.from([0xff, 0xd9])),
  gif: (bytes) => bytes.subarray(-16).includes(Buffer.from([0, 0x3b])),
  webp: (bytes) => bytes.readUInt32LE(4) + 8 <= bytes.length,
};

const damaged = (name: string, format: string): Failure =>
  new Failure(
    "bad_image",
    `${name} is a damaged or incomplete ${format.toUpperCase()} file.`,
    "Make or copy it again.",
  );

/** Tells the format and size from the header, whatever the file is called. */
export function inspectImage(bytes: Buffer, name: string): ImageFile {
  const header = imageDimensionsFromData(bytes);
  const format = FORMATS.find((known) => known === header?.type);
  if (!header || !format) {
    const isPointer = bytes.toString("latin1", 0, 40).startsWith("version https://git-lfs");
    const found = bytes.length === 0 ? "empty" : isPointer ? "a Git LFS pointer" : "not a PNG, JPEG, GIF or WebP image";
    throw new Failure("bad_image", `${name} is ${found}.`, isPointer ? "Run: git lfs pull" : undefined);
  }
  assertDrawable(header, name, "Crop it or scale it down.");
  if (header.width * header.height === 0 || !IS_WHOLE[format](bytes)) throw damaged(name, format);
  return { name, format, bytes, width: header.width, height: header.height };
}

export async function readImageFile(workspace: Workspace, name: string): Promise<ImageFile> {
  const path = workspace.readPath(name);
  const megabytes = Math.ceil(fileSize(path, name) / 2 ** 20);
  if (megabytes > MAX_FILE_MB)
    throw new Failure("too_large", `${name} has ${megabytes} MB; the limit for an image is ${MAX_FILE_MB} MB.`);
  const bytes = await readFile(path).catch((error: unknown) => Promise.reject(toFailure(error, name)));
  return inspectImage(bytes, name);
}

/** The image as it is displayed: turned as its metadata says, and the first frame of an animation. */
export async function decodeImage({ bytes, name, format }: ImageFile, background?: string): Promise<Canvas> {
  const image = await loadCanvas()
    .loadImage(bytes)
    .catch(() => Promise.reject(damaged(name, format)));
  const { canvas, pen } = newCanvas({ width: image.width, height: image.height }, background);
  pen.drawImage(image, 0, 0);
  return canvas;
}
