export const CART = `import { db } from "./db.js";

export function total(cart) {
  if (!cart) return 0;
  return cart.reduce((sum, item) => sum + item.price, 0);
}

export function pay(cart) {
  if (!cart) return 0;
  const receipt = db.charge(total(cart), cart.currency);
  db.remember(receipt, cart.customer);
  return receipt;
}
`;

export const PAY = CART.slice(CART.indexOf("export function pay"));

export const selection = (line, character, endLine, endCharacter) => ({
  start: { line, character },
  end: { line: endLine, character: endCharacter },
});

/** A tour whose steps are on `src/cart.js` unless they say otherwise. */
export const tourOf = (steps, fields = {}) => ({
  title: "T",
  ...fields,
  steps: steps.map((step, at) => ({ file: "src/cart.js", description: `Stop ${at + 1}.`, ...step })),
});

export const shop = (steps, fields) => ({ "src/cart.js": CART, ".tours/t.tour": tourOf(steps, fields) });

export const verdicts = ({ steps }) =>
  steps.map(({ status, file, directory, line }) => [status, file ?? directory, line].filter(Boolean).join(" "));

export const codes = ({ problems }) => problems.map(({ severity, code }) => `${severity} ${code}`);
