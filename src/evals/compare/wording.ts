import { percent } from "../../base/html/components.ts";
import { shortNumber } from "../results/row-result.ts";

interface Measured {
  measure: string;
  difference: number | null;
  interval: number[] | null;
}

const signed = (text: string): string => (Number(text) > 0 ? `+${text}` : text.replace(/^-(?=[0.]+$)/, ""));

export function levelText({ measure }: Measured, level: number | null): string {
  if (level === null) return "-";
  return measure === "pass_rate" ? percent(level) : shortNumber(level);
}

/** The difference and its interval. Pass rates differ by percentage points. */
export function differenceText({ measure, difference, interval }: Measured): [difference: string, interval: string] {
  const step = (value: number): string =>
    signed(measure === "pass_rate" ? (value * 100).toFixed(1) : shortNumber(value));
  if (difference === null) return ["-", "-"];
  return [step(difference) + (measure === "pass_rate" ? " points" : ""), interval?.map(step).join(" to ") ?? "-"];
}

export const pValueText = (p: number): string => (p < 0.001 ? "<0.001" : p.toFixed(3));
