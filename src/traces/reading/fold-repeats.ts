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
export const SHOWN_IN_TOOL_SPAN = "…";

/** The messages that have not been shown yet, and how many others there were. */
export interface FoldedMessages {
  messages: Message[];
  folded: number;
  /** The span that showed the last of the folded ones. */
  shownIn?: string;
}

export interface FoldedSpan {
  span: Span;
  kind: string;
  depth: number;
  input: FoldedMessages;
  output: FoldedMessages;
}

/** One message is recorded with other spacing, quoting and roles at each level of a trace. */
const identityOf = ({ text, calls = [] }: Message): string =>
  [text, ...calls.map((call) => call.name + call.arguments)].join("").replace(/\\[nrt]|[\s"'\\]/g, "");

/** Remembers what has been shown, in the order in which things happened. */
class ShownMessages {
  readonly #shown = new Map<string, { spanId: string; answersBefore: number }>();
  readonly #toolsByCall = new Map<string | undefined, string>();
  #answers = 0;

  /** `isFresh` keeps a message that was shown before, because it has happened again. */
  fold(
    spanId: string,
    messages: readonly Message[],
    isFresh: (message: Message, answersSince: number) => boolean,
  ): FoldedMessages {
    const result: FoldedMessages = { messages: [], folded: 0 };
    for (const message of messages) {
      for (const { id, name } of message.calls ?? []) if (id) this.#toolsByCall.set(id, name);
      const identity = identityOf(message);
      const earlier = this.#shown.get(identity);
      if (earlier && !isFresh(message, this.#answers - earlier.answersBefore)) {
        result.folded++;
        result.shownIn = earlier.spanId;
      } else if (identity) {
        result.messages.push({ ...message, tool: message.tool ?? this.#toolsByCall.get(message.callId) });
        this.#shown.set(identity, { spanId, answersBefore: this.#answers });
      }
    }
    return result;
  }

  countAnswer(): void {
    this.#answers++;
  }
}

const isShort = (messages: readonly Message[]): boolean =>
  messages.length === 1 && identityOf(messages[0] as Message).length < SHORTEST_FOLDED;

/** The arguments of a call that has a span of its own are shown there, beside the result. */
function moveArgumentsToTools(foldedSpans: readonly FoldedSpan[]): void {
  const waiting: ToolCall[] = [];
  for (const { span, kind, input, output } of foldedSpans) {
    if (kind !== "TOOL") {
      waiting.push(...output.messages.flatMap(({ calls = [] }) => calls));
      waiting.splice(0, waiting.length - MOST_WAITING_CALLS);
      continue;
    }
    const given = input.messages.map(identityOf).join("");
    const at = waiting.findIndex(
      (call) => call.name === toolOf(span) && given.includes(identityOf({ role: "", text: call.arguments })),
    );
    if (at >= 0) (waiting.splice(at, 1)[0] as ToolCall).arguments = SHOWN_IN_TOOL_SPAN;
  }
}

/** The spans in tree order, each with only what is new in it. Prompts repeat the whole history at every call. */
export function foldRepeats(spans: readonly Span[]): FoldedSpan[] {
  const shownMessages = new ShownMessages();
  const foldedSpans: FoldedSpan[] = [];
  const open: { node: TreeNode<Span>; foldedSpan: FoldedSpan; output: Message[] }[] = [];

  function closeUpTo(parent?: TreeNode<Span>): void {
    for (let last = open.at(-1); last && last.node !== parent; last = open.at(-1)) {
      const { foldedSpan, output } = last;
      open.pop();
      const acts = foldedSpan.kind === "LLM" || foldedSpan.kind === "TOOL";
      const isLeaf = foldedSpans.at(-1) === foldedSpan;
      // An agent that says the same thing twice has a failure that must show.
      const repeats = foldedSpan.kind === "TOOL" ? isShort(output) : acts && isLeaf;
      const ending =
        foldedSpan.depth === 0
          ? (output.findLast(({ role, text }) => role === "assistant" && text) ?? output.at(-1))
          : undefined;
      foldedSpan.output = shownMessages.fold(
        foldedSpan.span.spanId,
        output,
        (message) => repeats || message === ending,
      );
      if (acts) shownMessages.countAnswer();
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
    const foldedInput = shownMessages.fold(span.spanId, input, kind === "TOOL" ? () => true : saidAgain);
    const foldedSpan: FoldedSpan = { span, kind, depth, input: foldedInput, output: { messages: [], folded: 0 } };
    foldedSpans.push(foldedSpan);
    open.push({ node, foldedSpan, output });
  }
  closeUpTo();
  moveArgumentsToTools(foldedSpans);
  return foldedSpans;
}

export function foldNotice({ messages, folded, shownIn }: FoldedMessages): string {
  if (folded === 0) return "";
  return folded === 1 && messages.length === 0
    ? `[as in span ${shownIn}]`
    : `[${plural(folded, "message")} shown elsewhere]`;
}
