import { govern, loadPolicy, PolicyError } from "plumbline-mcp/policy";

const policy = loadPolicy();

const refund = govern(
  policy,
  async function refund({ order }) {
    return `Refunded ${order.amount} on order ${order.id}.`;
  },
  { agent: "support" },
);

for (const order of [
  { id: "A-17", amount: 40 },
  { id: "A-18", amount: 900 },
]) {
  try {
    console.log(await refund({ order }));
  } catch (error) {
    if (!(error instanceof PolicyError)) throw error;
    console.log(error.message);
  }
}
