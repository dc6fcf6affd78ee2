import { truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folder, write } from "../harness/files.ts";
import { inProcess, scenario } from "../harness/scenario.ts";
import { PASSWORD, pdf, SCAN, text } from "./pdfs.ts";
import { LEASE } from "./sources.ts";

const source = "lease.pdf";

scenario("pages are read in order, and a phrase is placed", async ({ connect }) => {
  const client = await connect(folder({ [source]: LEASE }));
  const read = (args) => client.call("evidence_read", { source, ...args });
  expect(await read({ pages: [2] })).toEqual({
    ok: true,
    page_count: 2,
    pages: [
      {
        page: 2,
        text: "other party 60 days of notice.\nNotice must be in writing.\nIt goes to the address on the cover.\n2",
      },
    ],
  });
  for (const pages of [undefined, "1-9", "2,1", ["1-"]])
    expect((await read({ pages })).pages.map(({ page }) => page)).toEqual([1, 2]);

  expect((await read({ find: "must be in writing" })).matches).toMatchObject([
    { page: 1, box: [expect.closeTo(106, -1), 391, expect.closeTo(194, -1), 402.6] },
    { page: 2, text: "other party 60 days of notice. Notice must be in writing. It goes to the address on the cover." },
  ]);
  expect(await read({ find: "90 days of notice" })).toMatchObject({
    ok: false,
    matches: [],
    nearest: { page: 2, text: "60 days of notice" },
  });
  expect(await read({ find: "deposit", pages: [2] })).toMatchObject({ ok: false, problems: [{ code: "wrong_page" }] });
  expect((await client.refusal("evidence_read", { source, pages: [3] })).message).toBe(
    "lease.pdf has 2 pages, so there is no page 3.",
  );
  expect((await client.refusal("evidence_read", { source, pages: "two" })).code).toBe("invalid_argument");
});

test("a page longer than a result comes whole, in pieces", async () => {
  const lines = Array.from({ length: 150 }, (_, at) => `Row ${at} ${"of small print ".repeat(12)}ends`);
  const client = await inProcess.connect(folder({ [source]: pdf([text(lines, { y: 30, size: 3.5 })]) }));
  const pieces = (await client.pages("evidence_read", { source })).flatMap(({ pages }) => pages);
  expect(pieces.map(({ continued }) => continued)).toEqual([undefined, true, true]);
  expect(pieces.map((piece) => piece.text).join("")).toBe(lines.join("\n"));
});

test("a file that changes between calls is read again", async () => {
  const root = folder({ [source]: pdf([text("Version one")]) });
  const client = await inProcess.connect(root);
  await client.call("evidence_read", { source });
  write(root, { [source]: pdf([text("Version two")]) });
  expect((await client.call("evidence_read", { source })).pages[0].text).toBe("Version two");
});

test.each([
  ["scanned", pdf([SCAN, SCAN]), "no_text"],
  ["blank", pdf([[]]), "no_text"],
  ["encrypted", pdf([text("Secret")], { trailer: PASSWORD }), "encrypted_source"],
  ["damaged", LEASE.subarray(0, 300), "damaged_source"],
  ["empty", "", "unsupported_source"],
  ["an HTML page", "<!DOCTYPE html><title>Sign in</title>", "unsupported_source"],
  ["a Git LFS pointer", "version https://git-lfs.github.com/spec/v1\n", "unsupported_source"],
  ["3,001 pages", pdf(Array(3001).fill([])), "too_large"],
])("a PDF that cannot be used names the cause: %s", async (cause, bytes, code) => {
  const client = await inProcess.connect(folder({ [source]: bytes }));
  const error = await client.refusal("evidence_read", { source });
  expect(error).toMatchObject({ code, message: expect.stringMatching(new RegExp(`^lease.pdf .*${cause}`)) });
});

test("an empty HTML file is called empty, and not scanned", async () => {
  const client = await inProcess.connect(folder({ "a.html": "" }));
  expect((await client.refusal("evidence_read", { source: "a.html" })).message).toContain("a.html is empty");
});

test("a file past the size limit is refused before it is parsed", async () => {
  const root = folder({ [source]: LEASE });
  truncateSync(join(root, source), 201 * 2 ** 20);
  expect((await (await inProcess.connect(root)).refusal("evidence_read", { source })).code).toBe("too_large");
});

scenario("without LibreOffice and a browser, only the sources that need them fail", async ({ connect }) => {
  const root = folder({ [source]: LEASE, "a.rtf": "{\\rtf1 Hello}", "a.html": "<p>Hello" });
  const [missing, read] = [join(root, "absent"), "evidence_read"];
  const client = await connect(root, { env: { PLUMBLINE_LIBREOFFICE: missing, PLUMBLINE_BROWSER: missing } });
  expect((await client.refusal(read, { source: "a.rtf" })).hint).toContain("Install LibreOffice");
  expect((await client.refusal(read, { source: "a.html" })).hint).toContain("Install Chrome");
  expect((await client.call(read, { source })).page_count).toBe(2);
});
