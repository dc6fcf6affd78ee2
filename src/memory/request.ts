import type { Context } from "../base/call/context.ts";
import { lineOfSecret } from "../base/call/secrets.ts";
import { Failure, invalidArgument } from "../base/errors/failure.ts";
import { splitGlobs } from "../base/instructions/front-matter.ts";
import { AGENTS, type Agent } from "../base/instructions/locations.ts";
import { withNewlines } from "../base/text/lines.ts";
import { clip } from "../base/text/wording.ts";
import { slugOf } from "../base/text/words.ts";
import { GENERAL, type Scope, type ScopeWord, scopeOf } from "./locations.ts";

const LONGEST_LESSON = 8000;
const LONGEST_GLOB = 200;
const LONGEST_DOMAIN = 60;
const PREFIX = /^(?:\/remember\s+)?(?:>[ ]?(\S+)(?:\s+(global|user|workspace|ws)(?=\s|$))?(?:\s+|$))?/;

export interface SaveArguments {
  lesson: string;
  title?: string;
  domain?: string;
  scope?: ScopeWord;
  apply_to?: string[];
  target?: Agent;
  replace?: string | boolean;
  confirm?: boolean;
}

export interface Request {
  text: string;
  title?: string;
  domain?: string;
  /** Undefined where none was named. */
  scope?: Scope;
  globs: string[];
  target: Agent;
  /** A lesson's title, or true for the lesson most like this one. */
  replace?: string | true;
  confirm: boolean;
}

function domainOf(name: string | undefined): string | undefined {
  if (name === undefined) return undefined;
  const slug = slugOf(name.replace(/\+\+/g, "pp").replace(/(?<=^[cf])#/i, "sharp")).replace(/-memory$/, "");
  if (!slug || slug.length > LONGEST_DOMAIN || /\.\.|^[/\\]/.test(name))
    throw invalidArgument(
      `Expected a domain such as testing or git-workflow, got ${JSON.stringify(name.slice(0, 100))}.`,
    );
  return ["memory", "universal"].includes(slug) ? GENERAL : slug;
}

function agreed<T>(what: string, inline: T | undefined, given: T | undefined): T | undefined {
  if (inline && given && inline !== given)
    throw invalidArgument(`The lesson starts with the ${what} ${inline}, but ${what} is ${given}.`, "Give it once.");
  return inline ?? given;
}

/** Reads `>domain scope lesson`, and refuses what must not be kept. */
export function readRequest(args: SaveArguments, { env, caller }: Context): Request {
  const given = withNewlines(args.lesson).trim();
  const [prefix = "", domain, scope] = PREFIX.exec(given) ?? [];
  const text = given.slice(prefix.length);
  if (!/[\p{L}\p{N}]/u.test(text))
    throw invalidArgument("The lesson is empty.", "Write it as: >testing ws Freeze the clock");
  const title = args.title?.replace(/\s+/g, " ").replace(/^[# ]+|\s$/g, "") || undefined;
  const length = text.length + (title?.length ?? 0);
  if (length > LONGEST_LESSON)
    throw invalidArgument(
      `The lesson has ${length} characters; the limit is ${LONGEST_LESSON}.`,
      "Keep only the rule.",
    );
  if (/[^\P{Cc}\n\t]/u.test(text + (title ?? ""))) throw invalidArgument("The lesson holds a control character.");

  const globs = splitGlobs(args.apply_to ?? []);
  const unwieldy = globs.find((glob) => glob.length > LONGEST_GLOB || glob.split("{").length > 4);
  if (unwieldy)
    throw invalidArgument(`Expected a short glob with at most three pairs of braces, got ${clip(unwieldy, 100)}.`);

  const line = lineOfSecret(given, env);
  if (line || lineOfSecret([title, args.domain, args.apply_to].flat().join("\n"), env))
    throw new Failure(
      "secret",
      `${line ? `Line ${line} of the lesson` : "An argument"} holds what looks like a secret, and lessons are sent to models.`,
      "Name the variable or the vault that holds it, and leave the value out.",
    );

  // A client that sends every argument as text sends the flag so too.
  const replace = /^(true|false)$/.test(String(args.replace)) ? String(args.replace) === "true" : args.replace;
  return {
    text,
    title,
    domain: agreed("domain", domainOf(domain), domainOf(args.domain)),
    scope: agreed("scope", scopeOf(scope as ScopeWord | undefined), scopeOf(args.scope)),
    globs,
    target: args.target ?? AGENTS.find((agent) => caller.toLowerCase().includes(agent)) ?? "copilot",
    replace: replace || undefined,
    confirm: args.confirm === true,
  };
}
