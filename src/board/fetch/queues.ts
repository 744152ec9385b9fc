import { z } from "zod";
import { CorkboardError } from "../../errors.ts";
import type { Corkboard } from "../corkboard.ts";
import { now, readCounter } from "../info.ts";
import { currentNodeId } from "../node-list.ts";
import { type Paged, type PageOptions, pageOf } from "../paging.ts";
import { withoutNulls } from "../records.ts";

/** A source that has no text yet. */
export const UnfetchedFodder = z.object({
  fodderId: z.string(),
  url: z.string(),
  title: z.string(),
  status: z.enum(["pending", "blocked", "failed"]),
  attempts: z.int(),
  reason: z.string().optional().describe("Why the last attempt failed."),
  retryAt: z.string().optional().describe("When it is tried again. Absent after a lasting failure."),
  nodeIds: z.array(z.string()).describe("The nodes it was wanted for."),
  pairs: z.array(z.array(z.string())).describe("The pairs whose search turned it up."),
});
export type UnfetchedFodder = z.infer<typeof UnfetchedFodder>;
type BlockedFodder = UnfetchedFodder & { advice: string };

export interface QueuedPage {
  fodderId: string;
  url: string;
  private: boolean;
  attempts: number;
}

/** "due" is the fetch queue: pages never tried, and pages whose retry time has come. */
export type FetchSelection = "due" | "blocked" | "all";

const PENDING = "SELECT seq FROM fodder WHERE status = 'pending' AND seq > $after";
const RETRIES = "SELECT seq FROM fodder INDEXED BY fodder_to_retry WHERE retry_at <= $now AND seq > $after";
const BLOCKED =
  "SELECT seq FROM fodder INDEXED BY fodder_blocked WHERE status IN ('blocked', 'failed') AND seq > $after";

type Row = Omit<UnfetchedFodder, "nodeIds" | "pairs"> & { seq: number; private: number };

function rowsOf(board: Corkboard, selection: FetchSelection, options: PageOptions): Row[] {
  const after = Number(options.after ?? 0);
  if (!Number.isInteger(after)) throw new CorkboardError("invalid_input", "`after` must be the `next` of a page.");
  const parts = { due: [PENDING, RETRIES], blocked: [BLOCKED], all: [PENDING, BLOCKED] }[selection];
  const firsts = parts.map((part) => `SELECT seq FROM (${part} AND private <= $private ORDER BY seq LIMIT $limit)`);
  return board.db.all<Row>(
    `SELECT seq, private, fodder_id AS fodderId, url, title, status, attempts, reason, retry_at AS retryAt
     FROM fodder WHERE seq IN (${firsts.join(" UNION ")}) ORDER BY seq LIMIT $limit`,
    {
      after,
      private: options.includePrivate === false ? 0 : 1,
      limit: options.limit ?? -1,
      ...(selection === "due" && { now: now() }),
    },
  );
}

export function queuedPages(board: Corkboard, selection: FetchSelection): QueuedPage[] {
  return rowsOf(board, selection, {}).map(({ fodderId, url, attempts, private: hidden }) => {
    return { fodderId, url, attempts, private: hidden === 1 };
  });
}

/** The nodes and pairs a source was queued for, by their ids after merges. */
export function wantedFor(
  board: Corkboard,
  fodderId: string,
  includePrivate = true,
): Pick<UnfetchedFodder, "nodeIds" | "pairs"> {
  const isShown = (nodeId: string): boolean => {
    const hidden = board.db.value<number>("SELECT private FROM nodes WHERE node_id = ?", nodeId);
    return hidden === 0 || (hidden === 1 && includePrivate);
  };
  const current = (ids: string[]): string[] => [...new Set(ids.map((id) => currentNodeId(board, id)))].filter(isShown);
  const hits = board.db
    .all<{ node_a: string; node_b: string }>("SELECT node_a, node_b FROM search_hits WHERE fodder_id = ?", fodderId)
    .map((hit) => current([hit.node_a, hit.node_b]).sort());
  const targets = board.db.column<string>(
    "SELECT node_id FROM fodder_targets WHERE fodder_id = ? ORDER BY rowid",
    fodderId,
  );
  const pairs = new Map(hits.filter((ids) => ids.length === 2).map((ids) => [ids.join("\n"), ids]));
  return { nodeIds: current([...targets, ...hits.flat()]), pairs: [...pairs.values()] };
}

function pageOfQueue(board: Corkboard, selection: FetchSelection, options: PageOptions): Paged<UnfetchedFodder> {
  const rows = pageOf(
    options,
    (limit) => rowsOf(board, selection, { ...options, limit }),
    ({ seq }) => String(seq),
  );
  const items = rows.items.map(({ seq: _seq, private: _private, ...row }) => {
    return { ...withoutNulls(row), ...wantedFor(board, row.fodderId, options.includePrivate) };
  });
  return { ...rows, items };
}

/** The pages that `batchFetch` will fetch next: those never tried, and those due for another try. */
export async function fodderUnfetched(board: Corkboard, options: PageOptions = {}): Promise<Paged<UnfetchedFodder>> {
  return pageOfQueue(board, "due", options);
}

function adviceFor({ retryAt, status, reason = "" }: UnfetchedFodder): string {
  const byHand = "save the page from your browser and `ingest FILE --url URL`";
  if (retryAt) return `\`scrape\` tries it again after ${retryAt}.`;
  if (reason.includes("network.allow")) return "Change that setting, then `scrape --retry`.";
  if (reason.includes("robots.txt")) return "To read it all the same, name it: `scrape URL`.";
  if (/login|paywall/.test(reason)) return `Import your \`cookies\` and \`scrape --retry\`, or ${byHand}.`;
  return `Try ${status === "blocked" ? "`scrape --archive`" : "`recover URL`"}, or ${byHand}.`;
}

/** Lists blocked and failed pages, each with the pairs and nodes it was queued for, the reason and advice. */
export async function pairsBlockedByFetch(board: Corkboard, options: PageOptions = {}): Promise<Paged<BlockedFodder>> {
  const page = pageOfQueue(board, "blocked", options);
  return { ...page, items: page.items.map((item) => ({ ...item, advice: adviceFor(item) })) };
}

export function countUnfetched(board: Corkboard): number {
  const due = board.db.value<number>("SELECT count(*) FROM fodder WHERE retry_at <= ?", now()) ?? 0;
  return readCounter(board.db, "fodderPending") + due;
}

export function countBlocked(board: Corkboard): number {
  return readCounter(board.db, "fodderBlocked");
}
