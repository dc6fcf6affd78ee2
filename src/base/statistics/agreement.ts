/** How often two raters gave this pair of labels. */
export type LabelPair = readonly [first: string, second: string, count: number];

/** Cohen's kappa. Null when there are no pairs, or both raters only ever gave the same one label. */
export function cohensKappa(pairs: Iterable<LabelPair>): number | null {
  const [byFirst, bySecond] = [new Map<string, number>(), new Map<string, number>()];
  let total = 0;
  let agreed = 0;
  for (const [first, second, count] of pairs) {
    byFirst.set(first, (byFirst.get(first) ?? 0) + count);
    bySecond.set(second, (bySecond.get(second) ?? 0) + count);
    total += count;
    if (first === second) agreed += count;
  }
  const byChance = [...byFirst].reduce((sum, [label, count]) => sum + count * (bySecond.get(label) ?? 0), 0);
  return total ** 2 === byChance ? null : (agreed * total - byChance) / (total ** 2 - byChance);
}
