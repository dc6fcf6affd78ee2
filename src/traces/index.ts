export type { LoopbackServer } from "./http/loopback.ts";
export { type Content, contentOf, errorOf } from "./model/content.ts";
export { kindOf, modelOf, tokensOf, toolOf } from "./model/conventions.ts";
export { type Message, transcriptOf } from "./model/messages.ts";
export type { Span } from "./model/span.ts";
export { startReceiver } from "./otlp/receiver.ts";
