import MarkdownIt from "markdown-it";
import { expect, test } from "vitest";
import { commit, folder, git, write } from "../harness/files.ts";
import { inProcess, scenario } from "../harness/scenario.ts";
import { standInAzure, standInGh, TOKEN } from "./hosts.ts";
import { drawing, png } from "./pictures.ts";

const FILES = {
  "old.png": png(300, 100),
  "shots/new #1 (a).png": png(300, 100, [], "#246"),
  "wide.png": png(900, 100),
};
const [OLD, NEW] = Object.values(FILES);
const PAIR = { before: "old.png", after: "shots/new #1 (a).png", caption: "Dark header" };
const PUBLISH = { images: [PAIR], publish: true };
const flags = ["--allow-publish"];

function azureClone() {
  const root = commit(folder(FILES));
  git(root, "remote", "add", "origin", "https://azure.test/org/My%20Shop/_git/web");
  return root;
}

scenario("the Markdown links the files, and a caption stays text", async ({ connect }) => {
  const { call, refusal } = await connect(folder(FILES));
  const caption = 'a | *b* <i>"c"</i> ![d](e)\n<!-- plumbline:visual:end -->';
  const images = [
    { ...PAIR, caption },
    { before: "old.png", after: "wide.png", caption: "Wide" },
    { after: "wide.png", caption, width: 450 },
  ];
  const { markdown, published, host } = await call("visual_pr", { images });
  expect([published, host]).toEqual([false, "github"]);
  const html = new MarkdownIt({ html: true }).render(markdown);
  expect(html.match(/(?<=<img src=")[^"]+/g)).toEqual([
    "old.png",
    "shots/new%20%231%20%28a%29.png",
    "old.png",
    "wide.png",
    "wide.png",
  ]);
  expect(html.match(/<td>/g)).toHaveLength(2);
  expect(html).toContain('width="450"');
  expect(html).not.toMatch(/<i>|<em>/);
  expect(html.match(/<!--/g)).toHaveLength(2);
  expect(await refusal("visual_pr", { images: [{ after: "gone.png", caption: "" }] })).toMatchObject({
    code: "not_found",
  });
});

scenario("on GitHub, publishing again replaces the block and nothing else", async ({ connect }) => {
  const { env, state } = standInGh("Fixes the header.\r\n");
  const { call } = await connect(folder(FILES), { env, flags });
  const first = await call("visual_pr", PUBLISH);
  expect(first).toMatchObject({
    published: true,
    uploaded_to: "attachments",
    url: "https://github.test/shop/web/pull/7",
  });
  expect(state().uploads).toEqual([OLD.toString("base64"), NEW.toString("base64")]);
  expect(first.markdown).toMatch(/Before.*assets\/1\) \| .*After.*assets\/2\)/);

  const { markdown } = await call("visual_pr", {
    images: [{ after: "wide.png", caption: "Wide", width: 450 }],
    publish: true,
    pull_request: 7,
  });
  expect(markdown).toContain('<img src="https://github.test/user-attachments/assets/3" width="450"');
  expect(state().pull.body).toBe(`Fixes the header.\n\n${markdown}`.replaceAll("\n", "\r\n"));
});

scenario("without consent, or with the same picture twice, nothing is sent", async ({ connect }) => {
  const { env, state } = standInGh("Text");
  const { call, refusal } = await connect(folder({ ...FILES, "copy.png": OLD }), { env });
  const error = await refusal("visual_pr", PUBLISH);
  expect(error).toMatchObject({ code: "consent_required", message: expect.stringContaining("old.png") });
  const same = await call("visual_pr", { images: [{ ...PAIR, after: "copy.png" }], publish: true });
  expect(same).toMatchObject({ ok: false, published: false, problems: [{ code: "same_image", file: "copy.png" }] });
  expect(state().calls).toBe(0);
});

test.each(["unknown", 404, "appends"])("when attaching gives %s, the pictures go to a branch, once", async (attach) => {
  const { env, state } = standInGh("Text", { attach });
  const { call } = await inProcess.connect(folder(FILES), { env, flags });
  const { markdown, uploaded_to, problems } = await call("visual_pr", PUBLISH);
  expect([uploaded_to, problems[0].code]).toEqual(["assets_branch", "assets_branch"]);
  expect(problems[0].message).not.toContain(TOKEN);
  if (attach === "unknown") expect((await call("visual_pr", PUBLISH)).markdown).toBe(markdown);
  const { pull, files, parents } = state();
  expect([pull.body, parents]).toEqual([`Text\n\n${markdown}`, []]);
  const linked = markdown.match(/(?<=github\.test\/shop\/web\/blob\/plumbline-assets\/)[^?]+(?=\?raw=true)/g);
  expect(linked.map((path) => files[path])).toEqual([OLD.toString("base64"), NEW.toString("base64")]);
});

test("a contributor's pictures go to their fork", async () => {
  const pull = { isCrossRepository: true, headRepository: { name: "web" }, headRepositoryOwner: { login: "fork" } };
  const { env } = standInGh(null, { attach: 404, writable: "fork/web", pull });
  const { markdown } = await inProcess.whole(folder(FILES), "visual_pr", PUBLISH, { env });
  expect(markdown).toContain("https://github.test/fork/web/blob/plumbline-assets/pr-7/old-");
});

test.each([
  ["Text", { attach: 429 }, {}, "HTTP 429"],
  ["Text", {}, { pull_request: 8 }, "number of 8"],
  ["x".repeat(65_400), {}, {}, "GitHub takes 65536"],
  ["<!-- plumbline:visual:start -->\nMine", {}, {}, "cannot tell which text is its own"],
])("a failure on GitHub leaves the description as it was (%#)", async (body, behaviour, args, message) => {
  const { env, state } = standInGh(body, behaviour);
  const { refusal } = await inProcess.connect(folder(FILES), { env, flags });
  expect((await refusal("visual_pr", { ...PUBLISH, ...args })).message).toContain(message);
  expect(state()).toMatchObject({ pull: { body }, uploads: [], files: {} });
});

test("without gh, the error says what to install", async () => {
  const { refusal } = await inProcess.connect(folder(FILES), { env: { PATH: folder() }, flags });
  expect((await refusal("visual_pr", PUBLISH)).hint).toContain("Install the GitHub CLI");
});

scenario("on Azure DevOps, only new pictures are sent, and an edit made meanwhile is kept", async ({ connect }) => {
  const { env, state } = await standInAzure("Intro");
  const root = azureClone();
  const { call } = await connect(root, { env, flags });
  const first = await call("visual_pr", PUBLISH);
  expect(first).toMatchObject({
    host: "azure",
    published: true,
    url: expect.stringMatching(/_git\/web\/pullrequest\/7$/),
  });
  expect([...state.attachments.values()]).toEqual([OLD, NEW]);

  write(root, { [PAIR.after]: png(300, 100, [], "#642") });
  state.onUpload = () => Object.assign(state, { description: `${state.description}\nOutro` });
  const { markdown } = await call("visual_pr", { images: [{ ...PAIR, width: 200 }], publish: true });
  expect(state.attachments.size).toBe(3);
  expect(markdown).toContain(`${[...state.attachments.keys()][2]} =200x)`);
  expect(state.description).toBe(`Intro\n\n${markdown}\nOutro`);
});

test("a pipeline's variables are enough for Azure DevOps", async () => {
  const { env, state } = await standInAzure(undefined);
  const pipeline = {
    SYSTEM_COLLECTIONURI: `${env.AZURE_DEVOPS_ORG_URL}/`,
    SYSTEM_ACCESSTOKEN: TOKEN,
    SYSTEM_TEAMPROJECT: "My Shop",
    BUILD_REPOSITORY_NAME: "web",
    SYSTEM_PULLREQUEST_PULLREQUESTID: "7",
  };
  const { markdown } = await inProcess.whole(
    folder(FILES),
    "visual_pr",
    { ...PUBLISH, host: "azure" },
    { env: pipeline },
  );
  expect(state.description).toBe(markdown);
});

test.each([
  ["x".repeat(3550), {}, {}, "Azure DevOps takes 4000"],
  ["Text", { AZURE_DEVOPS_EXT_PAT: "an-expired-token" }, {}, "did not accept the token"],
  ["Text", { AZURE_DEVOPS_EXT_PAT: "" }, {}, "no token"],
  ["Text", {}, { pull_request: 8 }, "TF401180"],
])("a failure on Azure DevOps uploads nothing (%#)", async (description, settings, args, message) => {
  const { env, state } = await standInAzure(description);
  const { refusal } = await inProcess.connect(azureClone(), { env: { ...env, ...settings }, flags });
  expect((await refusal("visual_pr", { ...PUBLISH, ...args })).message).toContain(message);
  expect(state.requests.filter((route) => !route.startsWith("GET"))).toEqual([]);
});

test("a picture that the host would not show is an error", async () => {
  const root = folder({
    "a.webp": drawing(9, 9).encodeSync("webp"),
    "big.png": Buffer.concat([OLD, Buffer.alloc(10 * 2 ** 20)]),
  });
  const { call } = await inProcess.connect(root);
  const problemsOf = async (after, host) =>
    (await call("visual_pr", { images: [{ after, caption: "A" }], host })).problems;
  expect(await problemsOf("a.webp", "azure")).toMatchObject([{ code: "wrong_format" }]);
  expect(await problemsOf("big.png", "github")).toMatchObject([{ code: "too_large" }]);
});
