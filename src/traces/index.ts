export { contentOf, errorOf } from "./model/content.ts";
export { kindOf, modelOf } from "./model/conventions.ts";
export type { Message } from "./model/messages.ts";
export type { Span } from "./model/span.ts";
export { startReceiver } from "./otlp/receiver.ts";
