/** Reads at least `length` characters ahead, to tell a file's layout, and hands back the whole stream. */
export async function peek(
  pieces: AsyncGenerator<string>,
  length: number,
): Promise<{ head: string; ended: boolean; all: AsyncGenerator<string> }> {
  let head = "";
  let ended = false;
  while (!ended && head.length < length) {
    const next = await pieces.next();
    if (next.done) ended = true;
    else head += next.value;
  }
  async function* all(): AsyncGenerator<string> {
    try {
      yield head;
      yield* pieces;
    } finally {
      await pieces.return(undefined);
    }
  }
  return { head, ended, all: all() };
}
