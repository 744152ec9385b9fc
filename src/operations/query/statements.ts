import { z } from "zod";
import { getMemoRow } from "../../board/memo-list.ts";
import { pageOfStatements } from "../../board/memo-record.ts";
import { nodeById } from "../../board/node-list.ts";
import { pagedSchema } from "../../board/paging.ts";
import { MemoStatement } from "../../board/records.ts";
import { oneLine } from "../../text/printable.ts";
import { nextPageLine, pageFields, pageSize } from "../fields.ts";
import { CitedMemo, citeQuotes, claimText, fieldsText, quoteLines } from "../memo-text.ts";
import { defineOperation } from "../operation.ts";
import { fitPage, READ_ONLY_QUERY } from "./shared.ts";

const CitedStatement = MemoStatement.extend({ evidence: CitedMemo.shape.evidence });
type CitedStatement = z.infer<typeof CitedStatement>;

function renderStatement(statement: CitedStatement): string {
  const { statementId, meta, review, doubt, evidence } = statement;
  const flags = [evidence.length === 0 && "unsourced", review !== "unreviewed" && review].filter(Boolean).join(", ");
  return [
    [statementId, fieldsText(meta), flags && `(${flags})`].filter(Boolean).join("  "),
    ...(doubt ? [`  DOUBTFUL, ${oneLine(doubt, 400)}`] : []),
    ...quoteLines(statement, evidence),
  ].join("\n");
}

export const statements = defineOperation({
  name: "statements",
  summary: "List all the statements of one memo, oldest first, with their quotes.",
  ...READ_ONLY_QUERY,
  input: z.strictObject({ memoId: z.string().describe("The memo."), ...pageFields }),
  output: pagedSchema(CitedStatement).extend({
    ...CitedMemo.pick({ targetNames: true, symmetric: true, meta: true, stance: true, lead: true }).shape,
    rejected: z.boolean(),
  }),
  cli: { positional: ["memoId"] },
  async run(context, { memoId, after, limit }) {
    const board = await context.board();
    const { includePrivate } = context;
    const row = getMemoRow(board, memoId, context);
    const found = pageOfStatements(board, row, { after, limit: pageSize(limit, context.caller), includePrivate });
    const items = found.items.map(({ cursor, ...item }) => ({ ...item, evidence: citeQuotes(board, item.evidence) }));
    return {
      targetNames: (JSON.parse(row.target_node_ids) as string[]).map((id) => nodeById(board, id)?.name ?? id),
      symmetric: row.symmetric === 1,
      meta: JSON.parse(row.meta),
      stance: row.stance,
      lead: row.lead === 1,
      rejected: row.review === "rejected",
      ...fitPage(context, { ...found, items }, renderStatement, (_, index) => found.items[index]?.cursor ?? ""),
    };
  },
  render({ items, next, ...memo }) {
    const flags = [
      memo.stance !== "stated" && memo.stance.toUpperCase(),
      memo.lead && "a lead, not a claim",
      memo.rejected && "rejected",
    ];
    const heading = [claimText(memo), ...flags.flatMap((flag) => (flag ? `(${flag})` : []))].join("  ");
    return [heading, ...items.map(renderStatement), ...nextPageLine(next)].join("\n");
  },
});
