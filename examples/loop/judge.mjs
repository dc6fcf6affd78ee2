/** Passes an answer that gives the number which the stock lookup gave. */
export function grounded({ output, context }) {
  const [, count] = /"in_stock":(\d+)/.exec(context);
  const said = /\bnone\b|sold out/i.test(output) ? "0" : /\d+/.exec(output)?.[0];
  return { score: Number(said === count), explanation: `The lookup gave ${count}.` };
}
