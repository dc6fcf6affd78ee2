import { textOf } from "../../base/data/values.ts";
import { errorCode, errorMessage, Failure } from "../../base/errors/failure.ts";
import { clip } from "../../base/text/wording.ts";
import { RowFault } from "../steps/outcome.ts";
import type { Endpoint } from "./endpoint.ts";

/** What the errors of both SDKs have. Without a status, no answer came. */
interface ApiError {
  status?: number;
  headers?: Headers;
  error?: unknown;
}

const LONGEST_WAIT_MS = 120_000;
const SPENT =
  /credit_balance_exhausted|billing_hard_limit_reached|billing_not_active|access_terminated|enforced_spend_limit_reached|credit balance is too low/;
// Some gateways send these for plain throttling, and then add Retry-After.
const PERHAPS_SPENT = /insufficient_quota|quota_exceeded/;
const BAD_KEY = /invalid_api_key|API_KEY_INVALID|API key not valid/;
const ABOUT_THE_ROW = /context.(length|window|size)|too long|content.(filter|policy)/i;
const ABOUT_THE_FORMAT = /response_format|json_schema|output_config|tool_choice|tool use/i;
const NOBODY_THERE = /^(ECONNREFUSED|ENOTFOUND|EPROTO|ERR_SSL_|ERR_TLS_)|CERT|LEAF_SIGNATURE/;

export function retryAfterMs(headers: Headers | undefined, now = Date.now()): number | undefined {
  const milliseconds = Number.parseFloat(headers?.get("retry-after-ms") ?? "");
  const after = headers?.get("retry-after")?.trim() || "none";
  const waits = [milliseconds, Number(after) * 1000, Date.parse(after) - now];
  const wait = waits.find((candidate) => !Number.isNaN(candidate));
  return wait === undefined ? undefined : Math.max(wait, 0);
}

/** Whether asking in a plainer format might be accepted. */
export function mayBeFormatError(error: unknown): boolean {
  const { status, error: body } = error as ApiError;
  const said = textOf(body) + errorMessage(error);
  if (status === 400 || status === 422) return ![SPENT, BAD_KEY, ABOUT_THE_ROW].some((pattern) => pattern.test(said));
  return (status === 404 || status === 500 || status === 501) && ABOUT_THE_FORMAT.test(said);
}

function rootCause(error: unknown): unknown {
  return error instanceof Error && error.cause ? rootCause(error.cause) : error;
}

function connectionFault(error: unknown, { model, prefix }: Endpoint, hasAnswered: boolean): Error {
  const cause = rootCause(error);
  const message = `The request to ${model} failed: ${errorMessage(cause) || errorCode(cause)}.`;
  const isHopeless = !hasAnswered && NOBODY_THERE.test(errorCode(cause) ?? "");
  if (!isHopeless) return new RowFault(message, { transient: true });
  return new Failure("endpoint_unreachable", message, `Check ${prefix}_BASE_URL, and that the server is up.`);
}

/** Sorts an SDK's error into a `RowFault`, or a `Failure` that every row would meet and that so stops the run. */
export function faultOf(error: unknown, endpoint: Endpoint, hasAnswered: boolean): Error {
  const { status, headers, error: body } = error as ApiError;
  if (status === undefined) return connectionFault(error, endpoint, hasAnswered);
  const { model, prefix } = endpoint;
  const message = `${model} answered ${clip(errorMessage(error).trim(), 500).replace(/\.?$/, ".")}`;
  const [said, waitMs] = [textOf(body), retryAfterMs(headers)];

  if (status === 402 || SPENT.test(said) || (PERHAPS_SPENT.test(said) && waitMs === undefined))
    return new Failure("quota_spent", message, "The quota is spent. Add credit, then resume.");
  if (status === 401 || status === 403 || BAD_KEY.test(said))
    return new Failure("bad_key", message, `Check ${prefix}_API_KEY, then resume.`);
  if (status < 400 || status === 404 || status === 405)
    return new Failure("bad_endpoint", message, `Check the model's name and ${prefix}_BASE_URL.`);
  if (waitMs !== undefined && waitMs > LONGEST_WAIT_MS)
    return new Failure("quota_spent", message, `It asks to wait ${Math.ceil(waitMs / 60_000)} minutes. Resume then.`);

  const advice = headers?.get("x-should-retry");
  const transient = advice ? advice === "true" : [408, 409, 429].includes(status) || status >= 500;
  return new RowFault(message, { transient, throttled: [429, 503, 529].includes(status), waitMs });
}
