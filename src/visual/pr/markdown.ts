import { escapeMarkdown } from "../../base/text/markdown.ts";
import { marked } from "./description-block.ts";
import type { Entry, Host, Picture } from "./gallery.ts";

// A description is about 800 pixels wide. A wider picture would be too small to read in half of that.
const WIDEST_SIDE_BY_SIDE = 700;

export type Link = (picture: Picture) => string;

const percentEncoded = (character: string): string =>
  `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;

export const localLink: Link = ({ path }) => path.split("/").map(encodeURIComponent).join("/");

function image(host: Host, alt: string, link: string, width: number | undefined): string {
  const url = link.replace(/[\s"'()<>|]/g, percentEncoded);
  if (!width || host === "azure") return `![${escapeMarkdown(alt)}](${url}${width ? ` =${width}x` : ""})`;
  const attribute = alt.replace(/\s+/g, " ").replace(/[&<>"|]/g, (character) => `&#${character.charCodeAt(0)};`);
  return `<img src="${url}" width="${width}" alt="${attribute}">`;
}

function section({ before, after, caption, width }: Entry, host: Host, link: Link): string {
  const title = caption.trim() && `**${escapeMarkdown(caption.trim())}**\n\n`;
  // Azure's short limit has no room to repeat the caption.
  const alt = (when: string): string => (host === "azure" ? when : `${when}: ${caption.trim()}`);
  if (!before) return title + image(host, host === "azure" ? "Picture" : caption.trim(), link(after), width);
  const [earlier, later] = [
    image(host, alt("Before"), link(before), width),
    image(host, alt("After"), link(after), width),
  ];
  return (width ?? Math.max(before.width, after.width)) <= WIDEST_SIDE_BY_SIDE
    ? `${title}| Before | After |\n| --- | --- |\n| ${earlier} | ${later} |`
    : `${title}Before:\n\n${earlier}\n\nAfter:\n\n${later}`;
}

export const renderBlock = (gallery: readonly Entry[], host: Host, link: Link): string =>
  marked(gallery.map((entry) => section(entry, host, link)).join("\n\n"));

/** The targets of a block's Markdown images, in order. */
export const linksIn = (block: string): string[] =>
  Array.from(block.matchAll(/(?<!\\)!\[(?:\\.|[^\\\]])*\]\(([^\s)]+)/g), ([, link = ""]) => link);
