import type { JsonObject } from "../../base/data/json.ts";
import { objectOf } from "../../base/data/values.ts";
import { decodeSpan, RESOURCE_LISTS, spansInRequest } from "../otlp/decode.ts";
import type { Format } from "./format.ts";

/** Tempo's and Jaeger's APIs wrap the request. */
const requestIn = (record: JsonObject): JsonObject | undefined =>
  [record, objectOf(record.trace), objectOf(record.result)].find((held) => RESOURCE_LISTS.some((key) => key in held));

export const otlpJson: Format = {
  name: "otlp-json",
  matches: (record) => requestIn(record) !== undefined,
  open: (sink) => ({
    read(record) {
      for (const [span, origin] of spansInRequest(requestIn(record)))
        sink.attempt(() => sink.span(decodeSpan(span, origin)));
    },
  }),
};
