/** A table to index with users' words, in which "constructor" and "__proto__" find nothing. */
export const lookupTable = <T>(entries: Record<string, T>): Record<string, T> =>
  Object.assign(Object.create(null), entries);
