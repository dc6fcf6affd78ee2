import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { urlOf, whyRefused } from "../../src/base/browser/url-rule.ts";
import { Workspace } from "../../src/base/workspace/workspace.ts";
import { folder } from "../harness/files.ts";

// Names are resolved from this table, so nothing here touches the network.
const NAMES = { "app.test": ["192.0.2.1"], "two.test": ["192.0.2.1", "169.254.1.1"], "six.test": ["fe80::1"] };
const decide = (url, folders = []) => whyRefused(url, { folders, addressesOf: async (host) => NAMES[host] ?? [] });

test.each([
  "http://169.254.1.1/",
  "https://169.254.255.255:8443/a",
  "http://2851995905/",
  "http://0xa9.0xfe.1.1/",
  "http://0251.0376.1.1/",
  "http://app.test@169.254.1.1/",
  "http://[fe80::1]/",
  "http://[febf::1]/",
  "http://[::ffff:169.254.1.1]/",
  "http://[64:ff9b::a9fe:101]/",
  "http://two.test/",
  "http://six.test/",
])("%s is refused as link-local", async (url) => expect(await decide(url)).toMatch(/is a link-local address/));

test.each(["http://localhost:3000/", "http://127.0.0.1/", "http://[::1]/", "https://app.test/", "http://169.255.0.1/"])(
  "%s may be opened",
  async (url) => expect(await decide(url)).toBeUndefined(),
);

test.each(["ftp://app.test/", "chrome://version", "javascript:1", "data:text/html,a", "view-source:http://app.test"])(
  "%s has a scheme that is refused",
  async (url) => expect(await decide(url)).toMatch(/only http, https and files/),
);

test("a file must be inside a folder once links are resolved", async () => {
  const [root, other] = [folder({ "a b.html": "" }), folder({ "c.html": "" })];
  symlinkSync(other, join(root, "link"));
  const decideFile = (...parts) => decide(pathToFileURL(join(...parts)).href, [root]);
  expect(await decideFile(root, "a b.html")).toBeUndefined();
  expect(await decideFile(other, "c.html")).toMatch(/outside the workspace/);
  expect(await decideFile(root, "link", "c.html")).toMatch(/outside the workspace/);
  expect(await decide(`file://app.test${root}/a%20b.html`, [root])).toMatch(/outside the workspace/);
});

test("an argument may be a URL, a server or a path", () => {
  const root = folder({ "app.html": "", "no #1.html": "" });
  const href = (source) => urlOf(source, new Workspace(root, { confined: true })).href;
  const base = pathToFileURL(root).href;
  expect(href("localhost:3000/cart")).toBe("http://localhost:3000/cart");
  expect(href("app.html?a=1#/cart")).toBe(`${base}/app.html?a=1#/cart`);
  expect(href(`${base}/app.html#top`)).toBe(`${base}/app.html#top`);
  expect(href("no #1.html")).toBe(`${base}/no%20%231.html`);
  expect(() => href("gone.html")).toThrow("gone.html does not exist");
  expect(() => href("../app.html")).toThrow("outside the workspace");
});
