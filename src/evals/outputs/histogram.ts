import { html, type Markup } from "../../base/html/markup.ts";
import { plural } from "../../base/text/wording.ts";
import { type Criterion, passes } from "../plan/types.ts";
import { shortNumber } from "../results/row-result.ts";

const BINS = 10;
const [WIDTH, TOP, BASE] = [320, 16, 106];

/** 0 to 1, widened to hold every score. Give it both sides' scores to draw them alike. */
export function scaleOf(...lists: readonly (readonly number[])[]): { low: number; high: number } {
  const scale = { low: 0, high: 1 };
  for (const scores of lists)
    for (const score of scores) {
      scale.low = Math.min(scale.low, score);
      scale.high = Math.max(scale.high, score);
    }
  return scale;
}

/** Each bar is split into the rows that pass and those that fail. */
export function histogram(
  title: string,
  scores: readonly number[],
  criterion: Criterion,
  scale = scaleOf(scores),
): Markup {
  const { low, high } = scale;
  const bins = Array.from({ length: BINS }, () => ({ count: 0, failed: 0 }));
  for (const score of scores) {
    const bin = bins[Math.min(Math.floor(((score - low) * BINS) / (high - low)), BINS - 1)] as (typeof bins)[number];
    bin.count++;
    if (passes(score, criterion) === false) bin.failed++;
  }
  const unit = (BASE - TOP) / Math.max(1, ...bins.map(({ count }) => count));
  const step = WIDTH / BINS;
  const edge = (at: number): string => shortNumber(low + ((high - low) * at) / BINS);
  const bars = bins.map(({ count, failed }, at) => {
    const part = (rows: number, top: number, colour: string): Markup =>
      html`<rect x="${at * step + 2}" y="${(BASE - top * unit).toFixed(1)}" width="${step - 4}" height="${(rows * unit).toFixed(1)}" fill="var(--${colour})" opacity=".75"/>`;
    const label = count < 10_000 ? count : `${Math.round(count / 1000)}k`;
    return (
      count > 0 &&
      html`<g><title>${edge(at)} to ${edge(at + 1)}: ${plural(count, "row")}</title>
${part(count - failed, count, "accent")}${part(failed, failed, "bad")}
<text x="${(at + 0.5) * step}" y="${(BASE - count * unit - 4).toFixed(1)}" text-anchor="middle">${label}</text></g>`
    );
  });
  const ticks = ["start", "middle", "end"].map(
    (anchor, at) =>
      html`<text x="${(at * WIDTH) / 2}" y="${BASE + 16}" text-anchor="${anchor}">${edge((at * BINS) / 2)}</text>`,
  );
  return html`<figure class="card"><figcaption>${title}</figcaption>
<svg viewBox="0 0 ${WIDTH} ${BASE + 20}" role="img" aria-label="Histogram of ${title}">${bars}
<line x1="0" x2="${WIDTH}" y1="${BASE}" y2="${BASE}" stroke="var(--muted)"/>${ticks}</svg></figure>`;
}
