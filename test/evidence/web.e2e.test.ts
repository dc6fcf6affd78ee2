import { readdirSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { findBrowser } from "../../src/base/browser/find.ts";
import { encodeText } from "../../src/base/text/encoding.ts";
import { folder, read, userFiles, write } from "../harness/files.ts";
import { need } from "../harness/needs.ts";
import { built, inProcess } from "../harness/scenario.ts";
import { claim, LEASE, request, serve } from "./sources.ts";

const filler = (count) => Array.from({ length: count }, (_, at) => `<p>Clause ${at} adds nothing.</p>`).join("");

const TERMS = `<!doctype html><meta charset="utf-8">
<style>@media print { .screen { display: none } } body { height: 100vh; overflow: hidden; margin: 0 }</style>
<nav style="position: fixed; top: 0; height: 60px; width: 100%; background: black; color: white">Menu</nav>
<main style="height: 90vh; overflow: auto"><header><h1>Terms of service</h1></header>
<p class="screen">Shown on screens only.</p>
<details name="faq"><summary>Refunds</summary>Refunds take 14 days.</details>
<details name="faq"><summary>Returns</summary>Returns are free.</details>
<p hidden>Never shown.</p><p id="late"></p><p lang="ru">Срок действия — один год.</p>${filler(70)}<p>The last clause.</p></main>
<script>late.textContent = "Added by a script."</script>`;

const textOf = async (client, source, more) =>
  (await client.call("evidence_read", { source, ...more })).pages.map(({ text }) => text).join("\n");

test("a web page is fetched once, with all that a reader can reach", async (context) => {
  need(context, findBrowser(process.env), "Chromium");
  const routes = { "/terms": TERMS, "/moved": [302, { location: "/gone" }] };
  const { origin, requests } = await serve(routes);
  const [root, source] = [folder(), `${origin}/terms`];
  const client = await built.connect(root);
  expect(await textOf(client, source)).not.toContain("Never shown");

  routes["/terms"] = "<p>New terms.</p>";
  const shown = [
    "Terms of service",
    "screens only",
    "take 14 days",
    "Returns are free",
    "by a script",
    "СРОК действия - один год",
    "The last clause",
  ];
  const clauses = Array.from({ length: 70 }, (_, at) => `Clause ${at} adds`).slice(20, 40);
  const result = await client.call("evidence_build", request(claim([...shown, ...clauses]), { source, dpi: 50 }));
  expect(result).toMatchObject({ ok: true, problems: [] });
  expect(requests.filter((path) => path === "/terms")).toHaveLength(1);
  expect(read(root, "out.html")).toContain(`${source} (retrieved ${result.retrieved_at.slice(0, 10)})`);
  expect(await textOf(client, source, { refresh: true })).toBe("New terms.");

  const before = userFiles(root);
  for (const path of ["/gone", "/moved"]) {
    const error = await client.refusal("evidence_build", request(claim("No such page"), { source: origin + path }));
    expect(error).toMatchObject({ code: "http_error", message: expect.stringContaining("404") });
  }
  expect(userFiles(root)).toEqual(before);
});

test("a local HTML file reads the same in any encoding, and a PDF behind any URL is the PDF itself", async (context) => {
  need(context, findBrowser(process.env), "Chromium");
  const words = "Le café coûte 5 € — “déjà” payé.";
  const root = folder();
  const client = await inProcess.connect(root);
  for (const [encoding, bom] of [
    ["utf-8", false],
    ["utf-16le", true],
    ["windows-1252", false],
  ]) {
    write(root, { "a.html": encodeText(`<p>${words}</p>`, { encoding, bom }) });
    expect(await textOf(client, "a.html"), encoding).toBe(words);
  }
  const { origin } = await serve({
    "/view": [200, { "content-type": "application/pdf" }, LEASE],
    "/save": [200, { "content-type": "application/octet-stream", "content-disposition": "attachment" }, LEASE],
  });
  for (const path of ["/view", "/save"]) expect(await textOf(client, origin + path)).toContain("deposit of $2,400");
});

test("a PDF on the web needs no browser, and each redirect is judged", async () => {
  const routes = {
    "/latest": [302, { location: "/lease.pdf" }],
    "/lease.pdf": [200, {}, LEASE],
    "/loop.pdf": [302, { location: "/loop.pdf" }],
    "/huge.pdf": [200, { "content-length": String(2 ** 30) }, "%PDF-"],
  };
  const { origin, requests } = await serve(routes);
  const root = folder({ "lease.pdf": LEASE });
  routes["/local.pdf"] = [302, { location: `file://${join(root, "lease.pdf")}` }];
  const client = await inProcess.connect(root, { env: { PATH: "" } });
  expect(await textOf(client, `${origin}/latest`)).toContain("deposit of $2,400");
  const refusal = async (path) => (await client.refusal("evidence_read", { source: origin + path })).code;
  expect(await refusal("/gone.pdf")).toBe("http_error");
  expect(await refusal("/loop.pdf")).toBe("http_error");
  expect(await refusal("/huge.pdf")).toBe("too_large");
  expect(await refusal("/local.pdf")).toBe("url_refused");

  // After a day reading fetches again, and building still uses what was read.
  const [copy, ...others] = readdirSync(join(root, ".plumbline", "evidence"));
  expect(others).toEqual([]);
  utimesSync(join(root, ".plumbline", "evidence", copy), 1e9, 1e9);
  requests.length = 0;
  const result = await client.call("evidence_build", request(claim("on signing"), { source: `${origin}/latest` }));
  expect([result.retrieved_at, requests]).toEqual(["2001-09-09T01:46:40.000Z", []]);
  await textOf(client, `${origin}/latest`);
  expect(requests).toEqual(["/latest", "/lease.pdf"]);
});
