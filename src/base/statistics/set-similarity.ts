function countShared<T>(a: ReadonlySet<T>, b: ReadonlySet<T>): number {
  let shared = 0;
  for (const member of a) if (b.has(member)) shared++;
  return shared;
}

/** The share of all members that both sets have. */
export function jaccard<T>(a: ReadonlySet<T>, b: ReadonlySet<T>): number {
  const shared = countShared(a, b);
  return shared / (a.size + b.size - shared || 1);
}

/** The shared members as a share of the sets' mean size. */
export const dice = <T>(a: ReadonlySet<T>, b: ReadonlySet<T>): number =>
  (2 * countShared(a, b)) / (a.size + b.size || 1);
