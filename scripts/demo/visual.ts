import type { Demo } from "./context.ts";

const LABELS = ["Says what it does", "Free over €30", "New total"];

export const demo: Demo = async ({ call, say, show }) => {
  say("An agent changed a checkout page, and captured it before and after. The diff finds what changed.");
  const { clusters } = await call("visual_diff", { before: "before.png", after: "after.png", output: "heat.png" });
  for (const { box, pixels } of clusters) show(`${pixels} pixels in [${box.join(", ")}]`);

  say("The agent names each change. Plumbline places the labels so that none covers a change or another label.");
  const annotations = LABELS.map((label, at) => ({ box: clusters[at].box, label, draw_box: true }));
  const { labels, output } = await call("visual_annotate", { image: "after.png", output: "marked.png", annotations });
  for (const { label, box } of labels) show(`"${label}" at [${box.join(", ")}]`);

  say("Had it captured the old page twice, the pull request would be refused.");
  const caption = "Free shipping over €30";
  const { problems } = await call("visual_pr", { images: [{ before: "before.png", after: "before.png", caption }] });
  show(problems[0].message);

  say("With the right pair it gets the block for the description. Nothing is uploaded without publish.");
  const { markdown } = await call("visual_pr", { images: [{ before: "before.png", after: output, caption }] });
  show(markdown.replaceAll("\n\n", "\n"));
};
