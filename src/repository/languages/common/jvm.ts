import { wordsIn } from "../../syntax/node-parts.ts";
import { type Strength, strengthOfRaising } from "./assertions.ts";
import { type FileImports, topLevelNames, unqualifiedNames } from "./imports.ts";
import type { Call, SourceFile } from "./source-file.ts";

export const JUNIT_TEST = /^@(\w+\.)*(Test|ParameterizedTest|RepeatedTest|TestFactory|TestTemplate|Property|Theory)\b/;
export const JUNIT_SKIPPED = /^@(\w+\.)*(Disabled|Ignore)\b|^@Test\(.*\benabled\s*=\s*false/s;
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
    defines: topLevelNames(file),
    uses: [...imports, { scopes: [own, ...wildcards], names: unnamed }],
  };
}
