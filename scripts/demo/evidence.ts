import type { Demo } from "./context.ts";

export const demo: Demo = async ({ call, say, show }) => {
  const build = (analysis: string, anchor: string) =>
    call("evidence_build", {
      source: "lease.pdf",
      output: "review.docx",
      title: "Review of the workshop lease",
      sections: [{ heading: "Notice", analysis, anchors: [anchor] }],
    });

  say("An agent quotes a lease from memory. The number is wrong, so nothing is built.");
  const careless = await build("Leaving takes two months.", "giving the other party at least 60 days' written notice");
  show(careless.problems[0].message);

  say("The real words run over a page break, past a footnote and a running head. Both halves are highlighted.");
  const { output, anchors } = await build("Leaving takes three months.", careless.anchors[0].nearest.text);
  show(`Found on pages ${anchors[0].page} to ${anchors[0].end_page}. Wrote ${output}.`);
};
