import { plural } from "../../base/text/wording.ts";
import { contentOf } from "../model/content.ts";
import { kindOf, toolOf } from "../model/conventions.ts";
import type { Message, ToolCall } from "../model/messages.ts";
import type { Span } from "../model/span.ts";
import { inTreeOrder, type TreeNode } from "../model/tree.ts";

/** Below this, saying that a text is repeated is no shorter than repeating it. */
const SHORTEST_FOLDED = 60;
const LONGEST_REPEATED_REPLY = 200;
const MOST_WAITING_CALLS = 50;
/** Stands for the arguments of a call whose own span shows them. */
export const TOLD_BY_TOOL = "…";

/** The messages that the story has not told yet, and how many others there were. */
export interface Passage {
  messages: Message[];
  folded: number;
  /** The span that told the last of the folded ones. */
  toldBy?: string;
}

export interface Scene {
  span: Span;
  kind: string;
  depth: number;
  input: Passage;
  output: Passage;
}

/** One message is recorded with other spacing, quoting and roles at each level of a trace. */
const identityOf = ({ text, calls = [] }: Message): string =>
  [text, ...calls.map((call) => call.name + call.arguments)].join("").replace(/\\[nrt]|[\s"'\\]/g, "");

/** Remembers what has been told, in the order in which things happened. */
class Narrator {
  readonly #told = new Map<string, { spanId: string; answersBefore: number }>();
  readonly #toolsByCall = new Map<string | undefined, string>();
  #answers = 0;

  /** `isFresh` keeps a message that was told before, because it has happened again. */
  tell(
    spanId: string,
    messages: readonly Message[],
    isFresh: (message: Message, answersSince: number) => boolean,
  ): Passage {
    const passage: Passage = { messages: [], folded: 0 };
    for (const message of messages) {
      for (const { id, name } of message.calls ?? []) if (id) this.#toolsByCall.set(id, name);
      const identity = identityOf(message);
      const earlier = this.#told.get(identity);
      if (earlier && !isFresh(message, this.#answers - earlier.answersBefore)) {
        passage.folded++;
        passage.toldBy = earlier.spanId;
      } else if (identity) {
        passage.messages.push({ ...message, tool: message.tool ?? this.#toolsByCall.get(message.callId) });
        this.#told.set(identity, { spanId, answersBefore: this.#answers });
      }
    }
    return passage;
  }

  countAnswer(): void {
    this.#answers++;
  }
}

const isShort = (messages: readonly Message[]): boolean =>
  messages.length === 1 && identityOf(messages[0] as Message).length < SHORTEST_FOLDED;

/** The arguments of a call that has a span of its own are told there, beside the result. */
function moveArgumentsToTools(scenes: readonly Scene[]): void {
  const waiting: ToolCall[] = [];
  for (const { span, kind, input, output } of scenes) {
    if (kind !== "TOOL") {
      waiting.push(...output.messages.flatMap(({ calls = [] }) => calls));
      waiting.splice(0, waiting.length - MOST_WAITING_CALLS);
      continue;
    }
    const given = input.messages.map(identityOf).join("");
    const at = waiting.findIndex(
      (call) => call.name === toolOf(span) && given.includes(identityOf({ role: "", text: call.arguments })),
    );
    if (at >= 0) (waiting.splice(at, 1)[0] as ToolCall).arguments = TOLD_BY_TOOL;
  }
}

/** The spans in tree order, each with only what is new in it. Prompts repeat the whole history at every call. */
export function tellStory(spans: readonly Span[]): Scene[] {
  const narrator = new Narrator();
  const scenes: Scene[] = [];
  const open: { node: TreeNode<Span>; scene: Scene; output: Message[] }[] = [];

  function closeUpTo(parent?: TreeNode<Span>): void {
    for (let last = open.at(-1); last && last.node !== parent; last = open.at(-1)) {
      const { scene, output } = last;
      open.pop();
      const acts = scene.kind === "LLM" || scene.kind === "TOOL";
      const isLeaf = scenes.at(-1) === scene;
      // An agent that says the same thing twice has a failure that must show.
      const repeats = scene.kind === "TOOL" ? isShort(output) : acts && isLeaf;
      const ending =
        scene.depth === 0
          ? (output.findLast(({ role, text }) => role === "assistant" && text) ?? output.at(-1))
          : undefined;
      scene.output = narrator.tell(scene.span.spanId, output, (message) => repeats || message === ending);
      if (acts) narrator.countAnswer();
    }
  }

  for (const node of inTreeOrder(spans)) {
    closeUpTo(node.parent);
    const { span, depth } = node;
    const [kind, { input, output }] = [kindOf(span), contentOf(span)];
    // A user may say "yes" twice.
    const saidAgain = (message: Message, answersSince: number): boolean =>
      kind === "LLM" &&
      message === input.at(-1) &&
      message.role === "user" &&
      answersSince > 0 &&
      message.text.length <= LONGEST_REPEATED_REPLY;
    const told = narrator.tell(span.spanId, input, kind === "TOOL" ? () => true : saidAgain);
    const scene: Scene = { span, kind, depth, input: told, output: { messages: [], folded: 0 } };
    scenes.push(scene);
    open.push({ node, scene, output });
  }
  closeUpTo();
  moveArgumentsToTools(scenes);
  return scenes;
}

export function foldNotice({ messages, folded, toldBy }: Passage): string {
  if (folded === 0) return "";
  return folded === 1 && messages.length === 0
    ? `[as in span ${toldBy}]`
    : `[${plural(folded, "message")} shown elsewhere]`;
}
