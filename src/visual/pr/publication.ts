import type { Problem } from "../../base/errors/problem.ts";

export interface Publication {
  markdown: string;
  url: string;
  uploaded_to: "attachments" | "assets_branch";
  problems: Problem[];
}
