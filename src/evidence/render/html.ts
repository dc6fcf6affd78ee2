import { section } from "../../base/html/components.ts";
import { html, type Markup } from "../../base/html/markup.ts";
import { renderPage } from "../../base/html/page.ts";
import type { Claim, Crop, Report } from "./crops.ts";

const PIXELS_PER_POINT = 1.7;
// On a phone a crop scrolls sideways before its text gets too small to read.
const SMALLEST_SHARE = 0.72;

const STYLE = `
main { max-width: 52rem; }
figure { margin: 1rem 0; }
figcaption, footer { color: var(--muted); font-size: .85rem; }
figcaption, h2, p { overflow-wrap: anywhere; }
figure .scroll { margin: .3rem 0; width: fit-content; max-width: 100%; border: 0; border-radius: 0; }
figure img { display: block; max-width: 100%; height: auto; }
.unverified { color: var(--bad); border-left: 4px solid; padding-left: .75rem; font-weight: 600; }
footer { margin-top: 2.5rem; }
@media print { figure { break-inside: avoid; } figure img { min-width: 0 !important; } }
`;

// Starts a crop that scrolls at its highlight, which may be in the right-hand column.
const SCRIPT = `
for (const crop of document.querySelectorAll("[data-focus]")) crop.scrollLeft = crop.dataset.focus * crop.scrollWidth - 16;
`;

const unverified = (text: string): Markup => html`<p class="unverified">${text}</p>`;

function figure({ png, width, height, caption, focus }: Crop): Markup {
  const pixels = (points: number): number => Math.round(points * PIXELS_PER_POINT);
  return html`<figure><figcaption>${caption}</figcaption>
<div class="scroll" tabindex="0" data-focus="${focus.toFixed(3)}"><img alt="${caption}" width="${pixels(width)}" height="${pixels(height)}"
style="min-width: ${pixels(width * SMALLEST_SHARE)}px" src="data:image/png;base64,${png.toString("base64")}"></div></figure>`;
}

const claimSection = ({ heading, paragraphs, warnings, crops }: Claim): Markup =>
  section(
    heading,
    paragraphs.map((text) => html`<p>${text}</p>`),
    warnings.map(unverified),
    crops.map(figure),
  );

export function toHtml({ title, subtitle, warning, claims, note }: Report): string {
  const body = html`${warning && unverified(warning)}${claims.map(claimSection)}<footer>${note}</footer>`;
  return renderPage({ title, subtitle, body, style: STYLE, script: SCRIPT });
}
