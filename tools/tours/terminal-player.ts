import { on } from "node:events";
import { emitKeypressEvents, type Key } from "node:readline";
import type { Context } from "../../src/base/call/context.ts";
import { printable } from "../../src/base/text/printable.ts";
import type { Io } from "../../src/host/program.ts";
import { showPlace } from "../../src/tours/format/tour.ts";
import { assertHasStep, listTours, type PlayedTour, playTour } from "../../src/tours/run/play.ts";
import { codeLines, stepHeading, stepNotes } from "./print.ts";

const ENTER_SCREEN = "\x1B[?1049h\x1B[?25l";
const LEAVE_SCREEN = "\x1B[?25h\x1B[?1049l";
const CLEAR = "\x1B[H\x1B[2J";
const STYLES = { plain: "", bold: "1", dim: "2", mark: "1;36", warn: "33" };

type Row = [text: string, style: keyof typeof STYLES];
type Action = "next" | "previous" | "down" | "up" | "first" | "last" | "quit";

const KEYS: Record<Action, string[]> = {
  next: ["n", "right", "space", "return", "l"],
  previous: ["p", "left", "backspace", "h"],
  down: ["down", "j"],
  up: ["up", "k"],
  first: ["home"],
  last: ["end"],
  quit: ["q", "escape"],
};

const actionOf = ({ name = "", ctrl }: Key): Action | undefined =>
  ctrl && (name === "c" || name === "d")
    ? "quit"
    : (Object.keys(KEYS) as Action[]).find((action) => KEYS[action].includes(name));

const wrap = (text: string, width: number): string[] =>
  printable(text.replaceAll("\r\n", "\n"))
    .split("\n")
    .flatMap((line) => line.match(new RegExp(`.{1,${width}}(?:\\s|$)|.{${width}}`, "gu")) ?? [""]);

function stepRows(tour: PlayedTour, at: number, width: number): Row[] {
  const step = tour.steps[at];
  if (!step) return [];
  const styled = (text: string, style: Row[1]): Row[] => wrap(text, width - 1).map((line) => [line, style]);
  const code = codeLines(step).map(
    (line): Row => [printable(line).replaceAll("\t", "    ").slice(0, width), line.startsWith(" ") ? "plain" : "mark"],
  );
  return [
    ...styled(`${tour.title} · ${stepHeading(step, tour.total)}`, "bold"),
    ...stepNotes(step).flatMap((note) => styled(note, "warn")),
    ...styled(`\n${step.description.trim()}\n`, "plain"),
    ...styled(showPlace(step), "dim"),
    ...code,
  ];
}

function menuRows(titles: readonly string[], chosen: number): Row[] {
  return titles.map((title, at) => [
    `${at === chosen ? ">" : " "} ${printable(title)}`,
    at === chosen ? "mark" : "plain",
  ]);
}

/** The alternate screen and the keys pressed on it. */
class Screen {
  readonly #keys: AsyncIterator<unknown[]>;

  constructor(private readonly io: Io) {
    emitKeypressEvents(io.stdin);
    io.stdin.setRawMode?.(true);
    this.#keys = on(io.stdin, "keypress", { signal: io.signal, close: ["end"] });
    io.stdout.write(ENTER_SCREEN);
  }

  get width(): number {
    return Math.max(this.io.stdout.columns || 80, 20);
  }

  /** The rows that fit above the line of help. */
  get height(): number {
    return Math.max((this.io.stdout.rows || 40) - 2, 3);
  }

  /** Shows rows from `top`, and waits for a key that means something. */
  async ask(rows: readonly Row[], top: number, help: string): Promise<Action> {
    const more = top + this.height < rows.length ? "↓ more  " : "";
    const shown: Row[] = [
      ...rows.slice(top, top + this.height),
      ["", "plain"],
      [printable(more + help).slice(0, this.width), "dim"],
    ];
    const paint = ([text, style]: Row): string =>
      this.io.env.NO_COLOR || style === "plain" ? text : `\x1B[${STYLES[style]}m${text}\x1B[0m`;
    this.io.stdout.write(CLEAR + shown.map(paint).join("\r\n"));
    for (;;) {
      const { done, value } = await this.#keys.next();
      const action = done ? "quit" : actionOf(value[1] as Key);
      if (action) return action;
    }
  }

  close(): void {
    void this.#keys.return?.();
    this.io.stdin.setRawMode?.(false);
    this.io.stdin.pause();
    this.io.stdout.write(LEAVE_SCREEN);
  }
}

async function choose(screen: Screen, tours: ReturnType<typeof listTours>["tours"]) {
  const titles = tours.map(({ title }) => title);
  const primary = tours.findIndex((tour) => tour.primary);
  for (let chosen = Math.max(primary, 0); ; ) {
    const top = Math.max(chosen + 1 - screen.height, 0);
    const action = await screen.ask(menuRows(titles, chosen), top, "↑ ↓ choose  enter play  q quit");
    if (action === "quit" || action === "next") return action === "next" ? tours[chosen] : undefined;
    chosen = Math.min(Math.max(chosen + (action === "down" ? 1 : action === "up" ? -1 : 0), 0), titles.length - 1);
  }
}

async function play(screen: Screen, context: Context, first: PlayedTour, start: number): Promise<void> {
  let [tour, at, top] = [first, start, 0];
  for (;;) {
    const rows = stepRows(tour, at, screen.width);
    const [back, onward] = [at === 0 && tour.previous_tour, at >= tour.total - 1 && tour.next_tour];
    const help = [
      at > 0 ? "← p previous" : back && `← p ${back}`,
      at < tour.total - 1 ? "→ n next" : onward && `→ n ${onward}`,
      "q quit",
    ];
    const action = await screen.ask(rows, top, help.filter(Boolean).join("  "));
    if (action === "quit") return;
    const scrolled = action === "down" ? top + 1 : action === "up" ? top - 1 : 0;
    top = Math.max(Math.min(scrolled, rows.length - screen.height), 0);
    const otherTour = action === "next" ? onward : action === "previous" && back;
    if (otherTour) [tour, at] = [await playTour(context, otherTour), 0];
    else {
      const target = { next: at + 1, previous: at - 1, first: 0, last: tour.total - 1, down: at, up: at }[action];
      at = Math.max(Math.min(target, tour.total - 1), 0);
    }
  }
}

/** `plumbline tour run` on a terminal. With `--count`, or nothing to play, it prints as it does elsewhere. */
export async function playOnTerminal(
  { tour, step = 1, count }: { tour?: string; step?: number; count?: number },
  context: Context,
  io: Io,
): Promise<number | undefined> {
  const tours = tour === undefined ? listTours(context).tours.filter(({ hidden }) => !hidden) : [];
  if (count !== undefined || (tour === undefined && tours.length === 0)) return undefined;
  // The progress bar would draw over the screen.
  const quiet = { ...context, progress: () => {} };
  const name = tour ?? (tours.length === 1 ? tours[0]?.path : undefined);
  let played = name === undefined ? undefined : await playTour(quiet, name);
  if (played) assertHasStep(played, step);
  const screen = new Screen(io);
  try {
    const chosen = played ? undefined : await choose(screen, tours);
    if (chosen) played = await playTour(quiet, chosen.path);
    if (played) await play(screen, quiet, played, name === undefined ? 0 : step - 1);
    return 0;
  } finally {
    screen.close();
  }
}
