import { lineOfSecret } from "../../base/call/secrets.ts";
import { errorMessage } from "../../base/errors/failure.ts";
import type { Problem } from "../../base/errors/problem.ts";
import { frontMatterFields, globsOfRule } from "../../base/instructions/fields.ts";
import { splitFrontMatter } from "../../base/instructions/front-matter.ts";
import { agentOfRule, RULE_PLACES } from "../../base/instructions/locations.ts";
import { withNewlines } from "../../base/text/lines.ts";
import type { Repository } from "../../repository/projects/repository.ts";
import { checkClaims } from "../claims/claims.ts";
import { hasRealContent } from "../criteria/stubs.ts";
import type { Draft } from "./draft.ts";

const MODEL_ERROR =
  /^\W*((\w+ )?error\b *[:\d]|(i['’]m |i am )?sorry\b|i (can ?not|can['’]t|couldn['’]t|was unable|apologi[sz]e)|(request|execution) failed|failed to|unable to|rate limit|an error occurred)/i;

/** All that is wrong with a file that is about to be written along with the `planned` ones. */
export function reviewDraft(
  repository: Repository,
  { path: file, content }: Draft,
  planned: readonly string[],
): Problem[] {
  const text = withNewlines(content);
  const problems: Problem[] = [];
  const report = (severity: Problem["severity"], code: string, message: string, line = 1): number =>
    problems.push({ severity, code, message, file, line });
  if (MODEL_ERROR.test(splitFrontMatter(text).body.trim()))
    report("error", "not_instructions", "This reads as an error message, not as instructions.");
  else if (!hasRealContent(file, text) && !/^@\S/m.test(text))
    report("error", "not_instructions", "It holds no instructions.");
  const secret = lineOfSecret(text, repository.tree.context.env);
  if (secret) report("error", "secret", "This line holds what looks like a secret.", secret);
  const agent = agentOfRule(file);
  try {
    const fields = agent && frontMatterFields(text, file);
    if (agent === "copilot" && Array.isArray(fields?.applyTo))
      report("error", "bad_front_matter", "applyTo must be one string, with commas between its globs.");
    else if (agent && globsOfRule(agent, fields).length === 0)
      report(
        "warning",
        "not_applied",
        `Without ${RULE_PLACES[agent].globsKey} in its front matter, it is not loaded unasked.`,
      );
  } catch (error) {
    report("error", "bad_front_matter", errorMessage(error));
  }
  return [...problems, ...checkClaims(repository, file, text, planned).problems];
}
