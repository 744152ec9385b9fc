import { z } from "zod";
import { CorkboardError } from "../errors.ts";
import { findMentions } from "../text/mentions.ts";
import { nodesNear } from "../text/presence.ts";
import { oneLine } from "../text/printable.ts";
import { locateQuote } from "../text/quotes.ts";
import { segment } from "../text/segment.ts";
import { validate } from "../text/validate.ts";
import type { Corkboard } from "./corkboard.ts";
import { getFodder } from "./fodder-list.ts";
import { getMemo } from "./memo-list.ts";
import { aboutOf, nameIndexOf } from "./name-index.ts";
import { getNode } from "./node-list.ts";
import { type Fodder, type Memo, Meta, type Node, Stance } from "./records.ts";
import { logRun } from "./runs.ts";
import { activeSchema } from "./schemas.ts";
import { checkClaim, MAX_TARGETS, type Quote, type Statement, storeStatement } from "./statements.ts";

export const NewMemo = z.strictObject({
  targetNodeIds: z.array(z.string()).min(1).max(MAX_TARGETS).describe("Ids or names, in the order the kind defines."),
  meta: Meta.default({}).describe('What is claimed, such as {"kind": "married"}.'),
  stance: Stance.default("stated").describe("Whether the source states, alleges or denies it."),
  evidence: z
    .array(z.object({ fodderId: z.string(), quote: z.string().regex(/\S/, "a quote cannot be empty") }))
    .default([])
    .describe("Exact words from stored sources. Without any, the memo is shown as unsourced."),
  fodderIds: z.array(z.string()).default([]).describe("Sources that support it, with no quote."),
});
const AttributedMemo = NewMemo.extend({ madeBy: z.enum(["person", "agent"]).default("person") });
/** Input to `addMemo`. Defaults: `meta` {}, `stance` "stated", `evidence` and `fodderIds` [], `madeBy` "person". */
export type NewMemo = z.input<typeof AttributedMemo>;

export function cutQuote(fodder: Fodder, quote: string): Quote {
  const span = locateQuote(fodder.text, quote);
  if (span) return { start: span.start, end: span.end, quote: fodder.text.slice(span.start, span.end) };
  const advice =
    fodder.status === "ok" ? "Copy the words exactly from its text" : "It has no text yet: scrape it first";
  throw new CorkboardError("quote_not_found", `"${oneLine(quote, 80)}" is not in ${fodder.fodderId}. ${advice}.`);
}

function unnamedTargets(board: Corkboard, fodder: Fodder, quotes: Quote[], targets: Node[]): Node[] {
  const found = findMentions(fodder.text, nameIndexOf(board), aboutOf(board, fodder));
  const near = nodesNear(quotes, segment(fodder.text).paragraphs, found);
  return targets.filter(({ nodeId }) => !near.has(nodeId));
}

/**
 * Adds a memo by hand and returns it, with a warning for each target that is not named near its quote. Throws
 * `quote_not_found` if a quote is not in its source, `not_found` or `ambiguous` for a bad reference, and
 * `schema_mismatch` if the memo does not fit the board's schema.
 */
export function addMemo(board: Corkboard, memo: NewMemo): Memo & { warnings?: string[] } {
  const { madeBy, ...input } = validate(AttributedMemo, memo, "The memo");
  const visibility = { includePrivate: madeBy === "person" || board.settings.privacy.show_to_agents };
  const schema = activeSchema(board, "memo");
  const targets = input.targetNodeIds.map((reference) => getNode(board, reference, visibility));
  const nodeIds = targets.map(({ nodeId }) => nodeId);
  const base = { ...checkClaim(schema, nodeIds, input.meta), stance: input.stance, madeBy };
  const warnings: string[] = [];
  const cited = new Set([...input.evidence.map(({ fodderId }) => fodderId), ...input.fodderIds]);
  const statements = [...cited].map((reference): Statement => {
    const fodder = getFodder(board, reference, visibility);
    const quotes = input.evidence.flatMap(({ fodderId, quote }) =>
      fodderId === reference ? [cutQuote(fodder, quote)] : [],
    );
    for (const { name } of quotes.length > 0 ? unnamedTargets(board, fodder, quotes, targets) : []) {
      warnings.push(`${name} is not named in or near the quote from ${fodder.fodderId}.`);
    }
    return { ...base, fodderId: fodder.fodderId, quotes };
  });
  return board.db.write(() => {
    const [first = { ...base, quotes: [] }, ...rest] = statements;
    const { memoId } = storeStatement(board, first);
    for (const statement of rest) storeStatement(board, statement);
    logRun(board, { step: "edit", action: "add_memo", subject: memoId, detail: { madeBy } });
    return { ...getMemo(board, memoId, visibility), ...(warnings.length > 0 && { warnings }) };
  });
}
