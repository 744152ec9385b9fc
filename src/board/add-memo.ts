import { z } from "zod";
import { CorkboardError } from "../errors.ts";
import { findMentions, type NameIndex, type TextMentions } from "../text/mentions.ts";
import { nodesNear } from "../text/presence.ts";
import { oneLine } from "../text/printable.ts";
import { locateQuote } from "../text/quotes.ts";
import { segment } from "../text/segment.ts";
import type { Span } from "../text/span.ts";
import { validate } from "../text/validate.ts";
import type { Corkboard } from "./corkboard.ts";
import { getFodder } from "./fodder-list.ts";
import { getMemoDeferred } from "./memo-deferred.ts";
import { aboutOf, nameIndexOf } from "./name-index.ts";
import { getNode } from "./node-list.ts";
import { type Fodder, type Memo, Meta, type Node, Stance } from "./records.ts";
import { logRun } from "./runs.ts";
import { activeSchema, type MetaSchema } from "./schemas.ts";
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

/** Whether a quote has a whole name, with no capitalised word beside it that could make it someone else's. */
function spellsOut(quote: string, name: string): boolean {
  const at = name.includes(" ") ? quote.indexOf(name) : -1;
  if (at < 0) return false;
  const [before, after] = [quote.slice(Math.max(0, at - 40), at), quote.slice(at + name.length)];
  return /(?:^|\s)[\p{Ll}\d]+,? $/u.test(before) && /^(?:\.$|,? \p{Ll})/u.test(after);
}

// A source's memos come one after another, and must not each look through all of it.
const lastRead = new WeakMap<NameIndex, { key: string; paragraphs: Span[]; found: TextMentions }>();

function unnamedTargets(board: Corkboard, fodder: Fodder, quotes: Quote[], targets: Node[]): Node[] {
  if (targets.every(({ name }) => quotes.some(({ quote }) => spellsOut(quote, name)))) return [];
  const [index, about] = [nameIndexOf(board), aboutOf(board, fodder)];
  const key = JSON.stringify([fodder.textSha256, about, [...(about.meant ?? [])]]);
  let read = lastRead.get(index);
  if (read?.key !== key) {
    read = { key, paragraphs: segment(fodder.text).paragraphs, found: findMentions(fodder.text, index, about) };
    lastRead.set(index, read);
  }
  const near = nodesNear(quotes, read.paragraphs, read.found);
  return targets.filter(({ nodeId }) => !near.has(nodeId));
}

/** One for each source, or else one with none. */
function statementsOf(
  board: Corkboard,
  input: z.output<typeof AttributedMemo>,
  schema: MetaSchema | undefined,
  includePrivate: boolean,
): { statements: Statement[]; warnings: string[] } {
  const targets = input.targetNodeIds.map((reference) => getNode(board, reference, { includePrivate }));
  const nodeIds = targets.map(({ nodeId }) => nodeId);
  const base = { ...checkClaim(schema, nodeIds, input.meta), stance: input.stance, madeBy: input.madeBy };
  const warnings: string[] = [];
  const cited = new Set([...input.evidence.map(({ fodderId }) => fodderId), ...input.fodderIds]);
  const statements = [...cited].map((reference): Statement => {
    const fodder = getFodder(board, reference, { includePrivate });
    const quotes = input.evidence.flatMap(({ fodderId, quote }) =>
      fodderId === reference ? [cutQuote(fodder, quote)] : [],
    );
    for (const { name } of quotes.length > 0 ? unnamedTargets(board, fodder, quotes, targets) : []) {
      warnings.push(`${name} is not named in or near the quote from ${fodder.fodderId}.`);
    }
    return { ...base, fodderId: fodder.fodderId, quotes };
  });
  return { statements: statements.length > 0 ? statements : [{ ...base, quotes: [] }], warnings };
}

/** Stores a memo by hand, and gives its id with what `addMemo` warns of. */
export function storeMemo(
  board: Corkboard,
  memo: NewMemo,
): { memoId: string; warnings: string[]; includePrivate: boolean } {
  const input = validate(AttributedMemo, memo, "The memo");
  const { madeBy } = input;
  const includePrivate = madeBy === "person" || board.settings.privacy.show_to_agents;
  const schema = activeSchema(board, "memo");
  const { statements, warnings } = board.db.read(() => statementsOf(board, input, schema, includePrivate));
  return board.db.write(() => {
    const [memoId = ""] = statements.map((statement) => storeStatement(board, statement).memoId);
    logRun(board, { step: "edit", action: "add_memo", subject: memoId, detail: { madeBy } });
    return { memoId, warnings, includePrivate };
  });
}

/**
 * Adds a memo by hand and returns it, with a warning for each target that is not named near its quote. Past ten
 * statements, its `statements`, `evidence` and `fodderIds` are those it has when they are first used. Throws
 * `quote_not_found` if a quote is not in its source, `not_found` or `ambiguous` for a bad reference, and
 * `schema_mismatch` if the memo does not fit the board's schema.
 */
export function addMemo(board: Corkboard, memo: NewMemo): Memo & { warnings?: string[] } {
  const { memoId, warnings, includePrivate } = storeMemo(board, memo);
  const added = board.db.read(() => getMemoDeferred(board, memoId, includePrivate));
  return Object.assign(added, warnings.length > 0 && { warnings });
}
