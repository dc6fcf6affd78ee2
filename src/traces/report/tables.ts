import type { Statistics } from "./statistics.ts";

export const SHARES_CAVEAT =
  "Shares are of the reviewed traces, with 95% Wilson intervals. They estimate the whole project only if the sample was random.";

export const AGREEMENT_HEADINGS = ["Reviewers", "On", "Traces", "Agreed", "Kappa"];
export const agreementRows = ({ agreement }: Statistics): (string | number)[][] =>
  agreement.map(({ reviewers, on, traces, agreed, kappa }) => [
    reviewers.join(" and "),
    on === "failed" ? "whether it failed" : on,
    traces,
    agreed,
    kappa?.toFixed(2) ?? "undefined",
  ]);

export const OTHER_LABEL_HEADINGS = ["Name", "Label", "Count", "Mean score"];
export const otherLabelRows = ({ other_labels }: Statistics): (string | number)[][] =>
  other_labels.map(({ name, label, count, mean_score }) => [name, label ?? "", count, mean_score ?? ""]);
