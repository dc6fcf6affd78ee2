import { readFile } from "node:fs/promises";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { Failure } from "../../base/errors/failure.ts";
import { MAX_SOURCE_BYTES, tooLarge } from "../pdf/file.ts";

const [BODY, SETTINGS] = ["word/document.xml", "word/settings.xml"];
const HIDE_CHANGES = '<w:revisionView w:insDel="0" w:markup="0"/>';

/** The members of a Word file that are `wanted`. None if it is damaged, which the converter reports. */
async function membersOf(
  path: string,
  name: string,
  wanted: (member: string) => boolean,
): Promise<Record<string, Uint8Array>> {
  const archive = await readFile(path);
  let size = 0;
  function filter(member: { name: string; originalSize: number }): boolean {
    size += member.originalSize;
    if (size > MAX_SOURCE_BYTES) throw tooLarge(`${name}, unpacked,`);
    return wanted(member.name);
  }
  try {
    return unzipSync(archive, { filter });
  } catch (error) {
    if (error instanceof Failure) throw error;
    return {};
  }
}

/** True for a Word file with tracked deletions, and the settings through which they can be hidden. */
export async function hasTrackedDeletions(path: string, name: string): Promise<boolean> {
  const members = await membersOf(path, name, (member) => member === BODY || member === SETTINGS);
  const body = Buffer.from(members[BODY] ?? []);
  return SETTINGS in members && (body.includes("<w:del ") || body.includes("<w:moveFrom "));
}

/** A copy that shows its text as changed. Printed with the deletions, 60 changed to 30 would read "6030". */
export async function withChangesAccepted(path: string, name: string): Promise<Uint8Array> {
  const members = await membersOf(path, name, () => true);
  const settings = strFromU8(members[SETTINGS] ?? new Uint8Array())
    .replace(/<w:revisionView[^>]*\/>/, "")
    .replace(
      /<w:settings([^>]*?)(\/?)>/,
      (_, attributes, empty) => `<w:settings${attributes}>${HIDE_CHANGES}${empty && "</w:settings>"}`,
    );
  return zipSync({ ...members, [SETTINGS]: strToU8(settings) }, { level: 0 });
}
