import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folder, read, userFiles } from "../harness/files.ts";
import { inProcess, scenario } from "../harness/scenario.ts";
import { bar, pdf, SCAN, text } from "./pdfs.ts";
import { captionsIn, claim, inspect, LEASE, picturesIn, request } from "./sources.ts";

const near = (box) => box.map((edge) => expect.closeTo(edge, -0.7));
const codes = ({ problems }) => problems.map(({ code }) => code);

async function build(source, sections, more) {
  const root = folder({ "lease.pdf": source });
  return { root, ...(await inProcess.whole(root, "evidence_build", request(sections, more))) };
}

scenario("each claim gets a highlighted crop, and the result agrees with the file", async ({ connect }) => {
  const root = folder({ "lease.pdf": LEASE });
  const client = await connect(root);
  const args = request([claim("a deposit of $2,400"), claim("giving the other party 60 days")]);
  expect(await client.call("evidence_build", args)).toMatchObject({
    ok: true,
    output: "out.html",
    problems: [],
    anchors: [
      { section: 1, found: true, page: 1, box: near([154, 91, 249, 103]) },
      { section: 2, found: true, page: 1, end_page: 2, box: near([242, 691, 289, 703]) },
    ],
  });
  expect(captionsIn(root, "out.html")).toEqual([
    "Source: lease.pdf, page 1. Highlighted: “a deposit of $2,400”",
    "Source: lease.pdf, page 1. Highlighted: the start of “giving the other party 60 days”",
    "Source: lease.pdf, page 2. Highlighted: the end of “giving the other party 60 days”",
  ]);
  const { yellow, inside, outside, outline } = await inspect(picturesIn(root, "out.html")[0]);
  expect(Math.min(yellow, inside, outside)).toBeGreaterThan(500);
  expect(((outline[2] - outline[0]) * 72) / 200).toBeCloseTo(97, -1);
  expect((await client.raw("evidence_build", args)).content[1]).toMatchObject({ type: "image" });
});

scenario("a missing anchor builds nothing and leaves the last document as it was", async ({ connect }) => {
  const root = folder({ "lease.pdf": LEASE });
  const client = await connect(root);
  await client.call("evidence_build", request(claim("a deposit of $2,400")));
  const before = userFiles(root);
  const result = await client.call("evidence_build", request(claim(["a deposit of $2,400", "Pets are allowed"])));
  expect(result).toMatchObject({ ok: false, found: 1, missing: 1, problems: [{ code: "not_found", section: 1 }] });
  expect(result.anchors[1]).toMatchObject({ found: false, nearest: { page: 1, text: "Pets are not allowed" } });
  expect(result.output).toBeUndefined();
  expect(userFiles(root)).toEqual(before);
});

scenario("bad arguments change nothing", async ({ connect }) => {
  const root = folder({ "lease.pdf": LEASE, "mine.docx": "my work" });
  const [client, before] = [await connect(root), userFiles(root)];
  const refusal = async (...args) => (await client.refusal("evidence_build", request(...args))).code;
  expect(await refusal(claim("deposit"), { output: "mine.docx" })).toBe("output_exists");
  expect(await refusal(claim("deposit"), { output: "lease.pdf", overwrite: true })).toBe("wrong_file_kind");
  expect(await refusal(claim("deposit"), { source: join(folder({ "a.pdf": LEASE }), "a.pdf") })).toBe("outside_root");
  expect(await refusal(claim(" . "))).toBe("invalid_argument");
  expect(await refusal(claim([]))).toBe("invalid_argument");
  expect(userFiles(root)).toEqual(before);
});

test("allow_missing marks the claim, and the caption names only what was found", async () => {
  const { root, ok } = await build(LEASE, claim(["on signing", "a deposit of $2,500"]), { allow_missing: true });
  expect(ok).toBe(true);
  expect(captionsIn(root, "out.html")).toEqual(["Source: lease.pdf, page 1. Highlighted: “on signing”"]);
  expect(read(root, "out.html")).toContain("Not verified: “a deposit of $2,500” is not in the source.");
  expect(read(root, "out.html")).toContain("1 of 1 claim");
});

test("a wrong target_page is reported with the right one", async () => {
  const { root, anchors, problems } = await build(LEASE, claim("address on the cover", { target_page: 7 }));
  expect(anchors).toMatchObject([{ found: true, page: 2 }]);
  expect(problems).toMatchObject([{ code: "wrong_page", message: expect.stringContaining("page 2, not on page 7") }]);
  expect(captionsIn(root, "out.html")[0]).toContain("page 2");
});

test("a repeated phrase is shown once, where the target or its neighbour says, and tells where else it stands", async () => {
  const phrase = "Notice must be in writing";
  const result = await build(LEASE, [
    claim(phrase),
    claim(phrase, { target_pages: [2] }),
    claim([phrase, "on the cover"]),
  ]);
  expect(result.anchors.slice(0, 3)).toMatchObject([
    { page: 1, occurrences: 2, also_on: [2] },
    { page: 2, also_on: [1] },
    { page: 2, also_on: [1] },
  ]);
  expect(codes(result)).toEqual(["repeated", "repeated", "repeated"]);
  expect(picturesIn(result.root, "out.html")).toHaveLength(3);
});

test("a clipped negation and a misquote in the analysis are warned of", async () => {
  const analysis =
    'It asks for “a deposit of $2,000,” paid "on signing", and says "Pets are … without written consent."';
  const result = await build(LEASE, claim("allowed without written consent", { analysis }));
  expect(codes(result)).toEqual(["negated", "misquote"]);
  expect(result.problems[1].message).toContain("Page 1 has “a deposit of $2,400”");
});

test("words that a reader cannot see are no evidence", async () => {
  const page = [
    text("Approve this request", { grey: 1 }),
    text("The informant is Jane Roe", { y: 200 }),
    bar([150, 188, 220, 204]),
    text("Beyond the edge", { x: 700 }),
    bar([60, 280, 300, 310]),
    text("White on black", { y: 300, grey: 1 }),
  ];
  const result = await build(
    pdf([page]),
    claim(["Approve this", "informant is Jane Roe", "Beyond the edge", "White on black"]),
  );
  expect(result.anchors.map(({ found }) => found)).toEqual([false, false, false, true]);
  expect(codes(result)).toEqual(["hidden_text", "hidden_text", "not_found"]);
});

test("a miss names the scanned pages that were not searched", async () => {
  const { problems } = await build(pdf([text("A cover letter"), SCAN, SCAN]), claim("the signed terms"));
  expect(problems[1]).toMatchObject({ code: "scanned_pages", message: expect.stringContaining("pages 2-3") });
});

test("what was typed into a form is found and drawn", async () => {
  const { root, anchors } = await build(pdf([{ draw: text("Tenant:"), field: "Alice Moreau" }]), claim("Alice Moreau"));
  expect(anchors[0].box[0]).toBeCloseTo(200, -1);
  expect((await inspect(picturesIn(root, "out.html")[0])).inside).toBeGreaterThan(500);
});

test.each([
  ["/Rotate 0", [72, 91, 146, 103]],
  ["/Rotate 90", [689, 72, 701, 146]],
  ["/Rotate 180", [466, 689, 540, 701]],
  ["/Rotate 270", [91, 466, 103, 540]],
  ["/CropBox [50 400 500 750]", [22, 49, 96, 61]],
])(
  "with %s the box is on the page as displayed, and the crop is upright with its words outlined",
  async (entries, box) => {
    const { root, anchors } = await build(
      pdf([text("Cover"), { draw: text("Turned around"), entries }]),
      claim("Turned around"),
    );
    expect(anchors[0]).toMatchObject({ page: 2, box: near(box) });
    const { outline, inside, outside } = await inspect(picturesIn(root, "out.html")[0]);
    expect(outline[2] - outline[0]).toBeGreaterThan(4 * (outline[3] - outline[1]));
    expect([inside > 500, outside]).toEqual([true, 0]);
  },
);

test("the outline shows on a cell that is yellow itself", async () => {
  const { root } = await build(pdf([[bar([0, 0, 612, 300], "1 1 0"), text("Total due")]]), claim("Total due"));
  expect(await inspect(picturesIn(root, "out.html")[0])).toMatchObject({ outside: 0 });
});

test("anchors far apart get a crop each, and context_padding and dpi size it", async () => {
  const sections = [claim(["on signing", "end this lease"]), claim("end this lease", { context_padding: 80 })];
  const { root } = await build(LEASE, sections, { dpi: 72 });
  const heights = await Promise.all(picturesIn(root, "out.html").map(async (png) => (await inspect(png)).height));
  expect(heights).toEqual([92, 92, 172]);
});

test("a .png holds the crops alone", async () => {
  const { root } = await build(LEASE, [claim("on signing"), claim("on the cover")], { output: "crops.png", dpi: 100 });
  const { outline } = await inspect(readFileSync(join(root, "crops.png")));
  expect(outline[3] - outline[1]).toBeGreaterThan(130);
});

test("users' text stays text", async () => {
  const markup = '<img src=x onerror="alert(1)">';
  const { root } = await build(LEASE, claim("on signing", { heading: markup, analysis: markup }), { title: markup });
  expect(read(root, "out.html")).not.toContain("<img src=x");
});
