export { contentOf, errorOf } from "./model/content.ts";
export { kindOf, modelOf, tokensOf } from "./model/conventions.ts";
export { type Message, transcriptOf } from "./model/messages.ts";
export type { Span } from "./model/span.ts";
export { startReceiver } from "./otlp/receiver.ts";
