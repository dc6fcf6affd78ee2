import jexl from "jexl";
import type { Step, Tour } from "./tour.ts";

export const PLATFORM = {
  isLinux: process.platform === "linux",
  isMac: process.platform === "darwin",
  isWindows: process.platform === "win32",
  isWeb: false,
};

/** Throws, as the player does, if `when` is not valid JEXL. */
export const evaluateWhen = (when: string): boolean => Boolean(jexl.evalSync(when, PLATFORM));

export function isVisible({ when }: Tour): boolean {
  try {
    return !when || evaluateWhen(when);
  } catch {
    return false;
  }
}

const numberOf = ({ title }: Tour): number | undefined => {
  const digits = /^#?(\d+)\s+-/.exec(title)?.[1];
  return digits === undefined ? undefined : Number(digits);
};

const numbered = (tours: readonly Tour[], number: number): Tour | undefined =>
  tours.find(({ title }) => /^#?(\d+)\s+[-:]/.exec(title)?.[1] === String(number));

/** What links in descriptions must say. The player cuts a numbered title at its second hyphen. */
export const shortTitle = ({ title }: Tour): string =>
  /^#?\d+\s-/.test(title) ? (title.split("-")[1] ?? "").trim() : title;

export function nextTour(tour: Tour, tours: readonly Tour[]): Tour | undefined {
  if (tour.nextTour) return tours.find(({ title }) => title === tour.nextTour);
  const number = numberOf(tour);
  return number ? numbered(tours, number + 1) : undefined;
}

export function previousTour(tour: Tour, tours: readonly Tour[]): Tour | undefined {
  const number = numberOf(tour);
  const linking = tours.find((other) => other.nextTour === tour.title);
  return linking ?? (number === undefined ? undefined : numbered(tours, number - 1));
}

export const primaryTour = (tours: readonly Tour[]): Tour | undefined =>
  tours.find(({ isPrimary }) => isPrimary) ?? tours.find((tour) => numberOf(tour) === 1);

/** The regular expression that finds a step's comment in its file, if the tour uses markers. */
export function markerOf(tour: Tour, step: number): string | undefined {
  const number = numberOf(tour);
  const prefix = tour.stepMarker || (number ? `CT${number}` : undefined);
  return prefix && `${prefix}.${step}`;
}

export const stepTitle = ({ title, description }: Step): string | undefined =>
  title || /^#+\s*(.*)/.exec(description.trim())?.[1];
