import { posix } from "node:path";
import { SaxesParser } from "saxes";
import { Failure } from "../../base/errors/failure.ts";
import { Coverage, type FileCoverage, malformed, type Report } from "./model.ts";

const MAX_BRANCHES_ON_LINE = 10_000;

/** Cobertura and JaCoCo, told apart by the root element. */
export async function readXmlReport(pieces: AsyncIterable<string>, name: string): Promise<Report> {
  const parser = new SaxesParser();
  const files = new Coverage();
  const sourceRoots: string[] = [];
  let format: "cobertura" | "jacoco" | undefined;
  let [element, folder] = ["", ""];
  let file: FileCoverage | undefined;
  let inMethod = false;

  function addLine(target: FileCoverage, attributes: Record<string, string>): void {
    const count = (key: string, text = attributes[key], most = Infinity): number => {
      if (text && Number(text) >= 0 && Number(text) <= most) return Number(text);
      throw malformed(name, parser.line, `a count in ${key}`, text === undefined ? "none" : JSON.stringify(text));
    };
    const branches = (key: string, text = attributes[key]): number => count(key, text ?? "0", MAX_BRANCHES_ON_LINE);
    if (format === "jacoco") {
      target.addLine(count("nr"), count("ci") > 0);
      target.addBranchCounts(count("nr"), branches("cb"), branches("cb") + branches("mb"));
      return;
    }
    const [, covered, total] = /\((\d+)\/(\d+)\)/.exec(attributes["condition-coverage"] ?? "") ?? [];
    target.addLine(count("number"), count("hits") > 0);
    if (total) target.addBranchCounts(count("number"), Number(covered), branches("condition-coverage", total));
  }

  parser.on("error", ({ message }) => {
    throw new Failure("bad_coverage", `${name}:${parser.line}: invalid XML: ${message.replace(/^\d+:\d+: /, "")}`);
  });
  parser.on("opentag", ({ name: tag, attributes }) => {
    element = tag;
    if (!format) {
      const isClover = "clover" in attributes;
      format = tag === "report" ? "jacoco" : tag === "coverage" && !isClover ? "cobertura" : undefined;
      if (!format)
        throw malformed(
          name,
          parser.line,
          "Cobertura's <coverage> or JaCoCo's <report>",
          isClover ? "Clover" : `<${tag}>`,
        );
    }
    if (tag === "package") folder = attributes.name ?? "";
    else if (tag === "sourcefile") file = files.of(posix.join(folder, attributes.name ?? ""));
    else if (tag === "class" && format === "cobertura") {
      if (!attributes.filename) throw malformed(name, parser.line, "a filename on <class>", "none");
      file = files.of(attributes.filename);
    } else if (tag === "method") inMethod = true;
    // Cobertura lists a method's lines again under its class, and some writers put a line there that is not code.
    else if (tag === "line" && file && !inMethod) addLine(file, attributes);
  });
  parser.on("closetag", ({ name: tag }) => {
    element = "";
    if (tag === "method") inMethod = false;
  });
  parser.on("text", (text) => element === "source" && sourceRoots.push(text.trim()));

  let started = false;
  for await (const piece of pieces) {
    // Nothing may stand before the declaration, and blank lines must still count.
    parser.write(started ? piece : piece.replace(/^(\s+)(<\?xml.*?\?>)/, "$2$1"));
    started = true;
  }
  parser.close();
  return { format: format ?? "cobertura", files, sourceRoots };
}
