import { setImmediate as nextTurn } from "node:timers/promises";
import type { LongCallOptions } from "../progress.ts";
import { closenessByPair } from "../text/closeness.ts";
import { passageKey } from "../text/copies.ts";
import type { TextMentions } from "../text/mentions.ts";
import { type Passage, planPassages } from "../text/passages.ts";
import { mentionQuery } from "../text/search-terms.ts";
import { segment } from "../text/segment.ts";
import type { Corkboard } from "./corkboard.ts";
import { readCounter } from "./info.ts";
import { aboutOf, asNamed, nameIndexOf } from "./name-index.ts";
import { type NodeRow, SELECT_NODES, toNode } from "./node-list.ts";
import { pairsOf, readingsOf, stateOf } from "./readings.ts";
import { findRepeatedQuotes } from "./repeated-quotes.ts";

// Short transactions let other processes write, and pi's interface draw.
const TURN_MS = 100;
const MANY_NODES = 100;
const SOURCES_PER_NEW_NODE = 20;
const EARLIER_COPIES_COMPARED = 5;
// Up to this much new text, such as a byline or caption, does not make a copied passage new.
const MAX_IGNORED_CHARS = 200;
const PRONOUN = /\b(he|she|him|her|his|they)\b/i;

interface SourceRow {
  seq: number;
  title: string;
  author: string;
  publishedAt: string;
  witness: string;
  private: number;
  text: string;
}

/** Queues the sources that a new or changed node may affect, found through the full-text index. */
function markSourcesOfNode(board: Corkboard, row: NodeRow, anyIndexed: boolean): void {
  const { db } = board;
  const query = anyIndexed ? mentionQuery(asNamed(toNode(row))) : "";
  if (query) {
    db.run(
      `INSERT OR IGNORE INTO unindexed (fodder_id)
       SELECT fodder_id FROM fodder WHERE seq IN (SELECT rowid FROM fodder_fts WHERE fodder_fts MATCH ?)`,
      query,
    );
  }
  db.run("INSERT OR IGNORE INTO unindexed (fodder_id) SELECT fodder_id FROM mentions WHERE node_id = ?", row.node_id);
  db.run("UPDATE nodes SET indexed = 1 WHERE node_id = ?", row.node_id);
}

/** With this many new nodes, nearly every source names one, and looking each node up would cost more than it saves. */
function markAllIfManyNodes(board: Corkboard): void {
  const { db } = board;
  const waiting = db.value<number>("SELECT count(*) FROM nodes WHERE indexed = 0") ?? 0;
  if (waiting < Math.max(MANY_NODES, readCounter(db, "fodder") / SOURCES_PER_NEW_NODE)) return;
  db.run("INSERT OR IGNORE INTO unindexed (fodder_id) SELECT fodder_id FROM fodder WHERE status = 'ok'");
  db.run("UPDATE nodes SET indexed = 1 WHERE indexed = 0");
}

/** Leaves out the passages that say nothing beyond an earlier copy of the same text. */
function withoutRepeats(board: Corkboard, source: SourceRow, found: TextMentions, passages: Passage[]): Passage[] {
  const earlier = board.db.column<string>(
    `SELECT text FROM fodder WHERE witness = ? AND seq < ? AND private <= ? ORDER BY seq LIMIT ${EARLIER_COPIES_COMPARED}`,
    ...[source.witness, source.seq, source.private],
  );
  if (earlier.length === 0 || passages.length === 0) return passages;
  if (earlier.includes(source.text)) return [];
  const keysOf = (text: string): string[] => segment(text).sentences.map((s) => passageKey(text.slice(s.start, s.end)));
  const known = new Set(earlier.flatMap(keysOf));
  // Copies in two formats do not always break into the same sentences.
  const knownText = earlier.map(passageKey).join("\n");
  const fresh = segment(source.text).sentences.filter(({ start, end }) => {
    const key = passageKey(source.text.slice(start, end));
    return !known.has(key) && !knownText.includes(key);
  });
  return passages.filter((passage) => {
    const inside = fresh.filter(({ start }) => start >= passage.start && start < passage.end);
    const length = inside.reduce((sum, { start, end }) => sum + end - start, 0);
    const names = inside.some((s) => found.mentions.some(({ start }) => start >= s.start && start < s.end));
    const refers = inside.some(({ start, end }) => PRONOUN.test(source.text.slice(start, end)));
    return names || refers || length > MAX_IGNORED_CHARS;
  });
}

function storeMentions(board: Corkboard, fodderId: string, found: TextMentions): void {
  const present = [...found.subjects, ...found.voices, ...found.turns.flatMap(({ voices }) => voices)];
  const counts = new Map(present.map((nodeId) => [nodeId, { count: 0, open: 0 }]));
  for (const mention of found.mentions) {
    for (const nodeId of mention.nodeIds) {
      const { count = 0, open = 0 } = counts.get(nodeId) ?? {};
      counts.set(nodeId, { count: count + 1, open: open + Number(mention.open) });
    }
  }
  for (const [nodeId, { count, open }] of counts) {
    board.db.run(
      "INSERT INTO mentions (fodder_id, node_id, count, open) VALUES (?, ?, ?, ?)",
      fodderId,
      nodeId,
      count,
      open,
    );
  }
}

function indexSource(board: Corkboard, fodderId: string): void {
  const { db } = board;
  for (const table of ["unindexed", "mentions", "passages", "co_mentions", "quoted_sources"]) {
    db.run(`DELETE FROM ${table} WHERE fodder_id = ?`, fodderId);
  }
  // A new node brings back the sources that may name it.
  if (nameIndexOf(board).nodes.size === 0) return;
  // The claims of an imported table or a register's record are memos already.
  const source = db.get<SourceRow>(
    `SELECT seq, title, coalesce(author, '') AS author, coalesce(published_at, '') AS publishedAt, witness, private, text
     FROM fodder WHERE fodder_id = ? AND status = 'ok' AND coalesce(via, '') NOT IN ('import', 'lookup')`,
    fodderId,
  );
  if (!source) return;
  const about = aboutOf(board, { fodderId, ...source });
  const repeated = findRepeatedQuotes(board, { fodderId, ...source }, about.speakers ?? []);
  const plan = planPassages(source.text, nameIndexOf(board), { ...about, repeated });
  storeMentions(board, fodderId, plan.found);
  const readings = readingsOf(board, fodderId);
  const passages = withoutRepeats(board, source, plan.found, plan.passages).map((passage) => {
    return { ...passage, state: stateOf(passage, readings) };
  });
  for (const { start, end, kind, state, nodeIds, pairs } of passages) {
    const values = [fodderId, start, end, kind, state, JSON.stringify(nodeIds), JSON.stringify(pairs)];
    db.run(
      "INSERT INTO passages (fodder_id, start, end, kind, state, node_ids, pairs) VALUES (?, ?, ?, ?, ?, ?, ?)",
      ...values,
    );
  }
  const closeness = closenessByPair(source.text, plan.found.mentions, plan.found.subjects);
  for (const { pair, unread } of pairsOf(passages)) {
    db.run(
      "INSERT INTO co_mentions (fodder_id, node_a, node_b, unread, closeness) VALUES (?, ?, ?, ?, ?)",
      fodderId,
      ...pair,
      unread ? 1 : 0,
      closeness.get(pair.join("\n")) ?? 0,
    );
  }
}

/** Indexes for about `TURN_MS`, and returns the number of sources indexed. */
function indexForOneTurn(board: Corkboard, anyIndexed: boolean): number {
  let indexed = 0;
  for (const deadline = performance.now() + TURN_MS; performance.now() < deadline; ) {
    const node = board.db.get<NodeRow>(`${SELECT_NODES} WHERE indexed = 0 LIMIT 1`);
    if (node) {
      markSourcesOfNode(board, node, anyIndexed);
      continue;
    }
    const fodderId = board.db.value<string>("SELECT fodder_id FROM unindexed LIMIT 1");
    if (fodderId === undefined) break;
    indexSource(board, fodderId);
    indexed++;
  }
  return indexed;
}

export function isIndexBehind({ db }: Corkboard): boolean {
  return db.value("SELECT EXISTS (SELECT 1 FROM unindexed) OR EXISTS (SELECT 1 FROM nodes WHERE indexed = 0)") === 1;
}

/** Brings mentions, passages and pairs up to date with the nodes and sources. Call it before reading any of them. */
export async function refreshIndex(board: Corkboard, options: LongCallOptions = {}): Promise<void> {
  const { db } = board;
  for (let done = 0; isIndexBehind(board) && !options.signal?.aborted; ) {
    done += db.write(() => {
      markAllIfManyNodes(board);
      const anyIndexed = db.value(
        `SELECT EXISTS (SELECT 1 FROM nodes WHERE indexed = 0)
           AND EXISTS (SELECT 1 FROM fodder WHERE status = 'ok' AND fodder_id NOT IN unindexed)`,
      );
      return indexForOneTurn(board, anyIndexed === 1);
    });
    const left = options.onProgress && db.value<number>("SELECT count(*) FROM unindexed");
    options.onProgress?.({ step: "index", done, total: done + (left ?? 0) });
    await nextTurn();
  }
}
