import { splitLines } from "../../base/text/lines.ts";
import { clip } from "../../base/text/wording.ts";
import { Coverage, type FileCoverage, malformed, type Report } from "./model.ts";

const MAX_BLOCK_LINES = 100_000;
const COUNT = String.raw`(-?[\d.]+(?:e\+?\d+)?)`;
const LINE_RECORD = new RegExp(String.raw`^DA:(\d+),${COUNT}(?:,.*)?$`);
const BRANCH_RECORD = new RegExp(String.raw`^BRDA:(\d+),(.+,.*),(?:-|${COUNT})$`);

const quoted = (text: string): string => JSON.stringify(clip(text, 80));

/** Hands over each line that is not blank, and returns the number of the last. */
async function eachLine(pieces: AsyncIterable<string>, take: (text: string, line: number) => void): Promise<number> {
  let [unfinished, line, last] = ["", 0, 0];
  const takeAll = (lines: string[]): void => {
    for (const text of lines) {
      line++;
      if (!text.trim()) continue;
      take(text.trim(), line);
      last = line;
    }
  };
  for await (const piece of pieces) {
    // A final \r may be the first half of \r\n.
    const held = piece.endsWith("\r") ? "\r" : "";
    const lines = splitLines(unfinished + (held ? piece.slice(0, -1) : piece));
    unfinished = lines.pop() + held;
    takeAll(lines);
  }
  takeAll([unfinished]);
  return last;
}

export async function readLcov(pieces: AsyncIterable<string>, name: string): Promise<Report> {
  const files = new Coverage();
  let file: FileCoverage | undefined;
  const last = await eachLine(pieces, (text, line) => {
    if (text.startsWith("SF:")) file = files.of(text.slice(3).trim());
    else if (text === "end_of_record") file = undefined;
    else if (!/^([A-Z]+:|#)/.test(text)) throw malformed(name, line, "an LCOV record", quoted(text));
    else if (text.startsWith("DA:") || text.startsWith("BRDA:")) {
      if (!file) throw malformed(name, line, "SF: before a file's records", quoted(text));
      const [, number, count] = LINE_RECORD.exec(text) ?? [];
      const [, branchLine, branch = "", taken] = number ? [] : (BRANCH_RECORD.exec(text) ?? []);
      if (number) file.addLine(Number(number), Number(count) > 0);
      else if (branchLine) file.addBranch(Number(branchLine), branch, Number(taken) > 0);
      else
        throw malformed(
          name,
          line,
          text.startsWith("DA") ? "DA:line,count" : "BRDA:line,block,branch,count",
          quoted(text),
        );
    }
  });
  if (file) throw malformed(name, last, "end_of_record", "the end of the file");
  return { format: "lcov", files };
}

export async function readGoProfile(pieces: AsyncIterable<string>, name: string): Promise<Report> {
  const files = new Coverage();
  await eachLine(pieces, (text, line) => {
    // Profiles are often joined with cat, and then the first line repeats.
    if (text.startsWith("mode:")) return;
    const [, path, ...numbers] = /^(.+):(\d+)\.\d+,(\d+)\.\d+ (\d+) (\d+)$/.exec(text) ?? [];
    const [first = 0, last = 0, statements, count = 0] = numbers.map(Number);
    if (!path || last < first || last - first > MAX_BLOCK_LINES)
      throw malformed(name, line, "file:line.column,line.column statements count", quoted(text));
    if (statements === 0) return;
    const file = files.of(path);
    for (let number = first; number <= last; number++) file.addLine(number, count > 0);
  });
  return { format: "go", files };
}
