import { detailsOf, type Row } from "../store/audit.ts";
import { callLine } from "../testing/cases.ts";

export const columnsOf = ({ time_ms, agent_id, tool, action, policy, entry }: Row) => ({
  timestamp: time_ms / 1000,
  agent_id,
  tool,
  action,
  policy,
  entry,
});

/** An entry as a result lists it. The export has the whole of it. */
export function summaryOf(row: Row) {
  const { via, rule, error, reasons, arguments: args, text } = detailsOf(row);
  return {
    ...columnsOf(row),
    via,
    rule,
    call: callLine({ arguments: args, text }) || undefined,
    message: error ?? reasons?.[0]?.message,
  };
}
