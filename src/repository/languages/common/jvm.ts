import { kindOf, operandsOf, textBefore, wordsIn } from "../../syntax/node-parts.ts";
import {
  type Strength,
  soundsLikeAssertion,
  strengthOfAssertion,
  strengthOfMatcher,
  strengthOfRaising,
} from "./assertions.ts";
import { type FileImports, topLevelNames, unqualifiedNames } from "./imports.ts";
import type { Call, SourceFile } from "./source-file.ts";

export const JUNIT_TEST = /^@(\w+\.)*(Test|ParameterizedTest|RepeatedTest|TestFactory|TestTemplate|Property|Theory)\b/;
export const JUNIT_SKIPPED = /^@(\w+\.)*(Disabled|Ignore)\b|^@Test\(.*\benabled\s*=\s*false/s;
const OTHER_CHECKS = /^(then(Thrown\w*|Code)?|until\w*|statusCode|check|check[A-Z]\w*That|fail[A-Z]\w*)$/;
export const JUNIT_FRAMEWORKS = {
  "JUnit 5": /org\.junit\.jupiter/,
  TestNG: /org\.testng/,
  "JUnit 4": /org\.junit\./,
  "JUnit 3": /junit\.framework/,
};
export const JVM_IMPORT_STYLES = { "the package of the code under test": /^package /m };

/** The check that JUnit's or TestNG's annotations make. */
export function declaredBy(annotations: readonly string[]): Strength | undefined {
  const text = annotations.join(" ");
  const type = /\bexpected(?:Exceptions)?\s*=\s*(?:[{[]\s*|classOf\[)?([\w.]+)/.exec(text)?.[1];
  return type ? strengthOfRaising(type, text.includes("MessageRegExp")) : undefined;
}

/** Also reads AssertJ, Truth, Hamcrest and kotlin.test. */
export function strengthOfJUnit({ node, name, chain }: Call): Strength | undefined {
  const standsAlone = (): boolean => /^(expression_statement|block)$/.test(kindOf(node.parent));
  if (name === "assertThat") {
    const operands = operandsOf(node);
    if (chain) return strengthOfMatcher(operands[0] ?? "", chain.node.text.slice(node.text.length));
    // AssertJ compares nothing until a method is called on the result.
    if (operands.length === 1 && standsAlone()) return undefined;
    return /^(is\()?notNullValue\(\)/.test(operands[1] ?? "")
      ? strengthOfMatcher(operands[0] ?? "", ".isNotNull()")
      : "value";
  }
  if (name === "assertThrows")
    return strengthOfRaising(operandsOf(node).find((text) => text.endsWith(".class")) ?? "?", !standsAlone());
  if (/^assert[A-Z]|^fail$/.test(name)) return strengthOfAssertion(name, () => operandsOf(node));
  return soundsLikeAssertion(name) || OTHER_CHECKS.test(name) ? "value" : undefined;
}

export const usesReflection = (calls: readonly Call[]): string | undefined =>
  calls.find(
    ({ name, root }) => name === "setAccessible" || /^(ReflectionTestUtils|Whitebox|PrivateMethod)$/.test(root),
  )?.name;

/** Java, Kotlin and Scala share their packages. A package's name is in lower case, and a type's is not. */
export function jvmImports(file: SourceFile, packageKind: string, importKind: string): FileImports {
  const packages = file.nodes(packageKind).flatMap(({ text }) => /\bpackage\s+([\w.]+)/.exec(text)?.[1] ?? []);
  const own = `jvm ${packages.join(".")}`;
  const imports = file.nodes(importKind).map(({ text }) => {
    const [, prefix = "", names = ""] = /^import\s+(?:static\s+)?((?:[a-z]\w*\.)+)(\{[^}]*|[\w*]+)/.exec(text) ?? [];
    return { scopes: [`jvm ${prefix.slice(0, -1)}`], names: wordsIn(names.replace("*", "_")) };
  });
  const wildcards = imports.flatMap(({ scopes, names }) => (names.includes("_") ? scopes : []));
  const named = new Set(imports.flatMap(({ names }) => names));
  const unnamed = unqualifiedNames(file).filter((name) => !named.has(name));
  return {
    scopes: [own],
    // A Kotlin `actual` is one platform's version of a definition that stands elsewhere.
    defines: topLevelNames(file, ({ node }) => !/\bactual\b/.test(textBefore(node, node.field("name")))),
    uses: [...imports, { scopes: [own, ...wildcards], names: unnamed }],
  };
}
