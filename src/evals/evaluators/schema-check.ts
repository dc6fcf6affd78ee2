import { Ajv, type ValidateFunction } from "ajv";
import { Ajv2019 } from "ajv/dist/2019.js";
import { Ajv2020 } from "ajv/dist/2020.js";
import formats from "ajv-formats";
import { isObject, stringifyJson } from "../../base/data/json.ts";
import { errorMessage, invalidArgument } from "../../base/errors/failure.ts";
import type { EvaluatorPlan } from "../plan/types.ts";
import { RowFault } from "../steps/outcome.ts";
import { type Check, fail, PASS } from "./check.ts";
import { expectedJson, withJson } from "./json-checks.ts";

const LISTED_ERRORS = 3;

function dialectOf(declared: unknown, text: string): typeof Ajv {
  if (/2019/.test(String(declared))) return Ajv2019;
  // Pydantic writes the 2020 dialect without declaring it; a list under `items` exists only in the older ones.
  const isOlder = declared ? /draft-0/.test(String(declared)) : text.includes('"items":[');
  return isOlder ? Ajv : Ajv2020;
}

function compile(expected: unknown): ValidateFunction {
  const schema = expectedJson(expected);
  if (!isObject(schema)) throw new Error("it must be an object");
  const { $schema, $async: _, ...rules } = schema;
  const ajv = new (dialectOf($schema, stringifyJson(rules)))({ strict: false, allErrors: true, logger: false });
  formats.default(ajv);
  return ajv.compile(rules);
}

export function jsonSchema({ value, name }: EvaluatorPlan): Check {
  let last: { text: string; validate: ValidateFunction } | undefined;
  function validatorFor(expected: unknown): ValidateFunction {
    const text = stringifyJson(expected);
    try {
      if (last?.text !== text) last = { text, validate: compile(expected) };
      return last.validate;
    } catch (error) {
      const message = `The schema of "${name}" is not a JSON Schema: ${errorMessage(error)}`;
      throw value === undefined ? new RowFault(message) : invalidArgument(message);
    }
  }
  const constant = value === undefined ? undefined : validatorFor(value);
  return ({ output, expected }) => {
    const validate = constant ?? validatorFor(expected);
    return withJson(output, (json) => {
      if (validate(json)) return PASS;
      const errors = (validate.errors ?? []).slice(0, LISTED_ERRORS);
      return fail(`${errors.map(({ instancePath, message }) => `${instancePath || "/"} ${message}`).join("; ")}.`);
    });
  };
}
