/** A job that could not be done, in words meant for the person or model who asked for it. */
export class Failure extends Error {
  constructor(
    readonly code: string,
    message: string,
    readonly hint?: string,
  ) {
    super(message);
  }
}

export const invalidArgument = (message: string, hint?: string): Failure =>
  new Failure("invalid_argument", message, hint);

const DISK_FULL = ["disk_full", "Free some disk space and try again."] as const;
const NO_ACCESS = ["no_access", "Check the file's owner and permissions."] as const;
const DAMAGED = ["damaged_store", "Restore it, or move it out of .plumbline/ to start an empty one."] as const;

const SYSTEM_FAULTS: Record<string, readonly [code: string, hint: string]> = {
  ENOENT: ["not_found", "Paths are relative to the workspace root."],
  ENOTDIR: ["not_found", "A part of the path is a file, not a folder."],
  EISDIR: ["not_a_file", "Name a file, not a folder."],
  ELOOP: ["bad_path", "The path goes through a loop of links."],
  ENAMETOOLONG: ["bad_path", "Use a shorter path."],
  EACCES: NO_ACCESS,
  EPERM: NO_ACCESS,
  EROFS: NO_ACCESS,
  ENOSPC: DISK_FULL,
  EDQUOT: DISK_FULL,
  EFBIG: DISK_FULL,
  SQLITE_FULL: DISK_FULL,
  SQLITE_IOERR: ["store_unwritable", "Check that the disk has room and is writable."],
  SQLITE_READONLY: NO_ACCESS,
  SQLITE_CANTOPEN: NO_ACCESS,
  SQLITE_BUSY: ["store_busy", "Another process is writing to this workspace. Try again."],
  SQLITE_CORRUPT: DAMAGED,
  SQLITE_NOTADB: DAMAGED,
};

export function errorCode(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | null)?.code;
  return typeof code === "string" ? code : undefined;
}

export const errorMessage = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** Gives any thrown value a code and a hint. `subject` names the file or store that it came from. */
export function toFailure(error: unknown, subject?: string): Failure {
  if (error instanceof Failure) return error;
  if (error instanceof Error && error.name === "AbortError") return new Failure("cancelled", "The call was cancelled.");
  const message = subject ? `${subject}: ${errorMessage(error)}` : errorMessage(error);
  // SQLite's extended codes, such as SQLITE_BUSY_SNAPSHOT, start with their family.
  const known = SYSTEM_FAULTS[errorCode(error)?.split("_").slice(0, 2).join("_") ?? ""];
  if (known) return new Failure(known[0], message, known[1]);
  return new Failure("internal", message, "This is a fault in Plumbline. PLUMBLINE_DEBUG=1 prints its stack.");
}
