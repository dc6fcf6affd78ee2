import { PNG } from "pngjs";
import { type Canvas, canvasFromPixels, type Size } from "../../base/images/canvas.ts";
import type { CheckedSection } from "../claims/check.ts";
import { partsOf } from "../claims/locations.ts";
import { type Box, union } from "../pdf/geometry.ts";
import { inPixels, type Raster, rasterize } from "../pdf/raster.ts";
import type { SourceDocument } from "../source/document.ts";
import type { Source } from "../source/source.ts";

import { quoted } from "../text/wording.ts";
import { FRAME, type Region, regionsFor } from "./regions.ts";

const DEFAULT_PADDING = 40;
const ON_LIGHT = { globalCompositeOperation: "multiply", fillStyle: "#fff176", strokeStyle: "#f0601e" };
const ON_DARK = { globalCompositeOperation: "screen", fillStyle: "#4d4200", strokeStyle: "#ffd43b" };
const DARK = 110;
const BORDER = "#b8b8b8";
const COMFORTABLE_SIZE = 10;

/** A highlighted crop. Its size is the one to show it at, in points. */
export interface Crop extends Size {
  png: Buffer;
  caption: string;
  /** Where the first highlight starts, as a share of the width. */
  focus: number;
}

export interface Claim {
  heading: string;
  paragraphs: string[];
  /** One line for each anchor that was not found. */
  warnings: string[];
  crops: Crop[];
}

/** What every output format shows. */
export interface Report {
  title: string;
  subtitle?: string;
  /** Heads a report in which something was not found. */
  warning?: string;
  claims: Claim[];
  note: string;
}

function isDark({ rgba, width }: Raster, [x0, y0, x1]: Box): boolean {
  const row = rgba.subarray(4 * (Math.ceil(y0) * width + Math.ceil(x0)), 4 * (Math.ceil(y0) * width + Math.floor(x1)));
  return row.reduce((sum, value, at) => sum + (at % 4 === 3 ? 0 : value), 0) < row.length * 0.75 * DARK;
}

/** The outline tells our highlight from yellow that the page has of its own. Neither hides any ink. */
function paint(raster: Raster, { parts }: Region): Canvas {
  const canvas = canvasFromPixels(raster.rgba, raster);
  const pen = canvas.getContext("2d");
  [pen.strokeStyle, pen.lineWidth] = [BORDER, 2];
  pen.strokeRect(0, 0, canvas.width, canvas.height);
  for (const { boxes, size } of parts)
    for (const box of boxes) {
      const [[x0, y0, x1, y1], rim] = [inPixels(box, raster), size * raster.scale * 0.1];
      Object.assign(pen, isDark(raster, [x0, y0, x1, y1]) ? ON_DARK : ON_LIGHT, { lineWidth: rim * 0.7 });
      pen.beginPath();
      pen.roundRect(x0 - rim / 2, y0 - rim / 2, x1 - x0 + rim, y1 - y0 + rim, rim);
      pen.fill();
      pen.stroke();
    }
  return canvas;
}

/** For text on plain paper, unfiltered rows make a smaller file than the canvas's own encoder, in less time. */
function toPng(canvas: Canvas): Buffer {
  const image = Object.assign(new PNG(), { width: canvas.width, height: canvas.height, data: canvas.data() });
  return PNG.sync.write(image, { filterType: 0, deflateLevel: 3, deflateStrategy: 0 });
}

export const sourceLine = ({ label, retrieved }: Source): string =>
  retrieved ? `${label} (retrieved ${retrieved.toISOString().slice(0, 10)})` : label;

/** A section with its pictures. A caption names only what its own picture highlights. */
export async function withCrops(section: CheckedSection, document: SourceDocument, dpi: number): Promise<Claim> {
  const parts = section.checked.flatMap(({ match, report }) =>
    (match ? partsOf(match) : []).map((part, at, all) => {
      const share = at === 0 ? "start" : at === all.length - 1 ? "end" : "middle";
      return { ...part, words: (all.length > 1 ? `the ${share} of ` : "") + quoted(report.anchor) };
    }),
  );
  const crops: Crop[] = [];
  for (const region of regionsFor(parts, (page) => document.page(page), section.context_padding ?? DEFAULT_PADDING)) {
    await document.context.yieldToEventLoop();
    const { page, turns, box } = region;
    const [width, height] = [box[2] - box[0], box[3] - box[1]];
    const magnified = Math.max(1, COMFORTABLE_SIZE / Math.min(...region.parts.map(({ size }) => size)));
    const zoom = Math.min(magnified, FRAME.width / width, FRAME.height / height);
    const raster = rasterize(document.file.page(page), turns, box, dpi * Math.max(zoom, 1));
    const highlighted = [...new Set(region.parts.map(({ words }) => words))].join(", ");
    crops.push({
      png: toPng(paint(raster, region)),
      width: width * zoom,
      height: height * zoom,
      focus: (union(region.parts[0]?.boxes ?? [box])[0] - box[0]) / width,
      caption: `Source: ${document.source.label}, page ${page}. Highlighted: ${highlighted}`,
    });
  }
  const warnings = section.problems.filter(({ severity }) => severity === "error");
  return {
    heading: section.heading,
    paragraphs: section.analysis.split(/[\r\n]+/).filter((paragraph) => paragraph.trim()),
    warnings: warnings.map(({ message }) => `Not verified: ${message}`),
    crops,
  };
}
