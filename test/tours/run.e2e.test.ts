import { expect, test, vi } from "vitest";
import { commit, folder, git, userFiles } from "../harness/files.ts";
import { inProcess, scenario } from "../harness/scenario.ts";
import { CART, selection, shop, tourOf } from "./shop.ts";

const titled = (title, fields) => tourOf([{ line: 3 }, { line: 8 }], { title, ...fields });

scenario("tours are found wherever the player looks, and nowhere else", async ({ whole }) => {
  const places = [
    ".tour",
    "main.tour",
    ".vscode/main.tour",
    ".vscode/tours/a.tour",
    ".github/tours/a.tour",
    ".tours/x/y/a.json",
    "guides/a.tour",
  ];
  const root = folder({
    ...Object.fromEntries([...places, "docs/a.tour"].map((path, at) => [path, titled(`${at} - Tour`)])),
    ".tours/README.md": "# Not a tour",
    ".tours/web.tour": titled("Web", { when: "isWeb" }),
    ".vscode/settings.json": '{\n  // Ours.\n  "codetour.customTourDirectory": "guides",\n}',
  });
  const { tours, problems } = await whole(root, "tour_run");
  expect(tours.map(({ path }) => path)).toEqual([...places, ".tours/web.tour"]);
  expect([tours[1].primary, tours.at(-1).hidden, problems]).toEqual([true, true, []]);
  expect(await whole(root, "tour_run", { tour: "2 - Tour" })).toMatchObject({
    previous_tour: "1 - Tour",
    next_tour: "3 - Tour",
  });
  expect((await whole(root, "tour_run", { tour: "0 - Tour" })).next_tour).toBeUndefined();
});

scenario("each step lands where the player puts it, and nothing is run", async ({ connect }) => {
  const steps = [
    { line: 3, selection: selection(8, 1, 9, 2), pattern: "pay" },
    { selection: selection(3, 1, 6, 2), pattern: "pay" },
    { pattern: "currency\\);\\s+db" },
    { file: "marked.py" },
    { pattern: "nowhere" },
    { file: "virtual.txt", contents: "one\ntwo", pattern: "two" },
    {
      file: "../secret.txt",
      line: 1,
      description: "# Heading\n>> touch ran",
      commands: ['codetour.sendTextToTerminal?["touch ran"]'],
    },
  ];
  const outer = folder({
    "secret.txt": "secret",
    "app/src/cart.js": CART,
    "app/marked.py": "x = 1\n# CT2.4 - Marked\n",
    "app/.tours/t.tour": tourOf(steps, { title: "2 - T" }),
  });
  const [client, before] = [await connect(`${outer}/app`), userFiles(outer)];
  const played = await client.call("tour_run", { tour: "2 - T" });
  expect(played.steps.map(({ line }) => line)).toEqual([3, 6, 10, 2, 14, 2, undefined]);
  expect(played.steps.map(({ status }) => status)).toEqual(["ok", "ok", "ok", "ok", "gone", "ok", "gone"]);
  expect(played.steps[3]).toMatchObject({ title: "Marked", code: "x = 1\n# CT2.4 - Marked", code_line: 1 });
  expect(played.steps[6]).toMatchObject({ title: "Heading", shell: ["touch ran"], commands: steps[6].commands });
  expect(played.steps[6].code).toBeUndefined();
  expect(userFiles(outer)).toEqual(before);
  expect((await client.call("tour_run", { tour: "t", step: 2, count: 2 })).steps.map(({ step }) => step)).toEqual([
    2, 3,
  ]);
  expect((await client.refusal("tour_run", { tour: "t", step: 8 })).code).toBe("no_such_step");
});

scenario("a moved step shows its code, and a pinned one the code of its ref", async ({ whole }) => {
  const root = commit(folder(), { ...shop([{ line: 8 }]), ".tours/u.tour": titled("U", { ref: "v1" }) });
  git(root, "tag", "v1");
  commit(root, { "src/cart.js": `// new\n${CART}` });
  expect((await whole(root, "tour_run", { tour: "T" })).steps).toMatchObject([
    { status: "moved", line: 9, lands: { line: 8 } },
  ]);
  expect((await whole(root, "tour_run", { tour: "U" })).steps[0].code).toMatch(/^import/);
});

test("on a terminal the keys step through a series, and stop at both ends", async () => {
  const root = folder({
    "src/cart.js": CART,
    ".tours/a.tour": titled("A\x1B[31m", { nextTour: "B" }),
    ".tours/b.tour": titled("B"),
  });
  const player = inProcess.start(root, ["tour", "run"], { terminal: true, env: { NO_COLOR: "1" } });
  const screens = [];
  player.stdout.on("data", (text) => screens.push(...String(text).split("\x1B[2J").slice(1)));
  player.stdin.write("\rp\x1B[Cnnnq");
  expect(await player.exited).toBe(0);
  await vi.waitFor(() => expect(screens).toHaveLength(7));
  const a = "A\\u001b[31m";
  expect(screens.map((screen) => screen.split("\r\n")[0].trim())).toEqual([
    `> ${a}`,
    ...[
      [a, 1],
      [a, 1],
      [a, 2],
      ["B", 1],
      ["B", 2],
      ["B", 2],
    ].map(([title, step]) => `${title} · Step ${step} of 2`),
  ]);
  expect(screens[3]).toContain(">  8  export function pay(cart) {");
});
