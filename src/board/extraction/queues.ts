import { CorkboardError } from "../../errors.ts";
import type { Span } from "../../text/span.ts";
import type { Corkboard } from "../corkboard.ts";
import { refreshIndex } from "../mention-index.ts";
import { type Paged, type PageOptions, pageOf } from "../paging.ts";
import type { PassageState } from "../readings.ts";
import { memoSchemaHash } from "../schemas.ts";

interface PairToRead {
  nodeIds: [string, string];
  /** How many sources name both in a passage that nothing has read. */
  unreadSources: number;
}

interface WaitingPassage extends Span {
  fodderId: string;
  nodeIds: string[];
  /** Whether co-mention leads were already taken from it. */
  scanned: boolean;
}

const PRIVATE_NODES = "(SELECT node_id FROM nodes WHERE private = 1)";

function cursorParts(after: string | undefined, count: number): string[] {
  const parts = after === undefined ? new Array<string>(count).fill("") : after.split("\u241f");
  if (parts.length === count) return parts;
  throw new CorkboardError("invalid_input", "`after` must be the `next` of this queue's last page.");
}

/** Lists pairs that have no memo but are named together in an unread passage. Updates the mention index first. */
export async function pairsWithoutMemos(board: Corkboard, options: PageOptions = {}): Promise<Paged<PairToRead>> {
  await refreshIndex(board);
  const visible =
    options.includePrivate === false ? `AND node_a NOT IN ${PRIVATE_NODES} AND node_b NOT IN ${PRIVATE_NODES}` : "";
  const sql = `SELECT node_a, node_b, unread FROM pairs INDEXED BY pairs_without_memos
    WHERE unread > 0 AND claims + leads = 0 AND (node_a, node_b) > (?, ?) ${visible} ORDER BY node_a, node_b LIMIT ?`;
  const load = (count: number): PairToRead[] =>
    board.db
      .all<{ node_a: string; node_b: string; unread: number }>(sql, ...cursorParts(options.after, 2), count)
      .map((row) => ({ nodeIds: [row.node_a, row.node_b], unreadSources: row.unread }));
  return pageOf(options, load, ({ nodeIds }) => nodeIds.join("\u241f"));
}

/** Passages that may connect two nodes, and that no model has read. */
export function passagesAwaitingModel(board: Corkboard, options: PageOptions = {}): Paged<WaitingPassage> {
  const [afterState = "", fodderId = "", start] = cursorParts(options.after, 3);
  const hidden = options.includePrivate === false;
  const privateNodes = hidden ? privateNodeIds(board) : new Set();
  const sql = `SELECT fodder_id AS fodderId, start, "end", node_ids FROM passages
    WHERE kind = 'pair' AND state = ? AND (fodder_id, start) > (?, ?)
    ${hidden ? "AND fodder_id NOT IN (SELECT fodder_id FROM fodder WHERE private = 1)" : ""} ORDER BY fodder_id, start LIMIT ?`;
  const load = (count: number): WaitingPassage[] =>
    ["scanned", "unread"]
      .filter((state) => state >= afterState)
      .flatMap((state) => {
        const from = state === afterState ? [fodderId, Number(start)] : ["", 0];
        return board.db
          .all<Span & { fodderId: string; node_ids: string }>(sql, state, ...from, count)
          .map(({ node_ids, ...row }) => {
            const nodeIds = (JSON.parse(node_ids) as string[]).filter((nodeId) => !privateNodes.has(nodeId));
            return { ...row, nodeIds, scanned: state === "scanned" };
          });
      });
  return pageOf(options, load, (item) =>
    [item.scanned ? "scanned" : "unread", item.fodderId, item.start].join("\u241f"),
  );
}

/** The sources, oldest first, that hold a passage of this kind in one of these states. */
export function sourcesWithPassages(board: Corkboard, kind: "pair" | "solo", states: PassageState[]): string[] {
  return board.db.column(
    `SELECT fodder_id FROM fodder WHERE fodder_id IN (
       SELECT fodder_id FROM passages WHERE kind = ? AND state IN (SELECT value FROM json_each(?))
     ) ORDER BY seq`,
    kind,
    JSON.stringify(states),
  );
}

export function privateNodeIds(board: Corkboard): Set<string> {
  return new Set(board.db.column<string>("SELECT node_id FROM nodes WHERE private = 1"));
}

/** The pairs for which this source already gave a lead, each as its ids joined by a line feed. */
export function leadsFrom(board: Corkboard, fodderId: string): Set<string> {
  const sql = "SELECT m.target_node_ids FROM statements s JOIN memos m USING (memo_id) WHERE fodder_id = ? AND s.lead";
  return new Set(board.db.column<string>(sql, fodderId).map((ids) => (JSON.parse(ids) as string[]).join("\n")));
}

/** Every source that has text, oldest first, but for exact copies of an earlier one. */
export function distinctSources(board: Corkboard): string[] {
  return board.db.column(
    `SELECT fodder_id FROM fodder WHERE seq IN (SELECT min(seq) FROM fodder WHERE status = 'ok' GROUP BY text_sha256, private)
     ORDER BY seq`,
  );
}

/** What a model read under format 1, for the nodes of that time only, and has not read again for everyone. */
export function readForListedOnly(board: Corkboard): { passages: number; chars: number } {
  const sql = `SELECT count(*) AS passages, coalesce(sum("end" - start), 0) AS chars FROM readings old INDEXED BY readings_for_listed
    WHERE missed_node_ids IS NULL AND NOT failed AND extractor NOT IN ('co-mention', 'withheld') AND schema_hash = ?
      AND NOT EXISTS (SELECT 1 FROM readings WHERE fodder_id = old.fodder_id AND missed_node_ids IS NOT NULL
        AND NOT failed AND start < old."end" AND "end" > old.start)`;
  return board.db.get(sql, memoSchemaHash(board)) ?? { passages: 0, chars: 0 };
}
