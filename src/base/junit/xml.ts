import { html, type Markup } from "../html/markup.ts";

const NOT_IN_XML = /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

/** Markup as XML, which has no way to write most control characters. */
export const xml = ({ text }: Markup): string => text.replace(NOT_IN_XML, "\uFFFD");

export type Unpassed = "failures" | "errors" | "skipped";

/** The totals that open a JUnit suite. */
export class Counts {
  tests = 0;
  failures = 0;
  errors = 0;
  skipped = 0;

  add(kind?: Unpassed): void {
    this.tests++;
    if (kind) this[kind]++;
  }

  get attributes(): Markup {
    return html`tests="${this.tests}" failures="${this.failures}" errors="${this.errors}" skipped="${this.skipped}"`;
  }
}
