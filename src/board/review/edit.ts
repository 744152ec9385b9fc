import { z } from "zod";
import { CorkboardError } from "../../errors.ts";
import { isoDate } from "../../read/dates.ts";
import { foldName } from "../../text/fold.ts";
import { oneLine } from "../../text/printable.ts";
import { indexableText } from "../../text/search-terms.ts";
import type { Corkboard } from "../corkboard.ts";
import { attachmentsOf, hideUnreadAttachments } from "../files/attachments.ts";
import { indexWords, setSourcePrivate } from "../fodder.ts";
import { getFodder } from "../fodder-list.ts";
import { refreshMemosOfNode } from "../memo-groups.ts";
import { getNode } from "../node-list.ts";
import { addAliases, Name } from "../nodes.ts";
import { WITHHELD } from "../readings.ts";
import { type FodderSummary, Meta, type Node } from "../records.ts";
import { logRun } from "../runs.ts";
import { activeSchema, checkMeta } from "../schemas.ts";

export const NodeEdit = z.strictObject({
  name: z.string().optional().describe("A node's new name. Its id stays, and the old name becomes an alias."),
  meta: Meta.optional().describe("Fields to set in a node's meta. null removes one."),
});

export const SourceEdit = z.strictObject({
  title: z.string().max(500).optional().describe("A source's title."),
  author: z.string().max(500).optional().describe("A source's author, who is the I of a letter. Empty removes it."),
  publisher: z.string().max(500).optional().describe("A source's publisher. Empty removes it."),
  date: z.string().optional().describe("When a source was published: YYYY, YYYY-MM or YYYY-MM-DD. Empty removes it."),
});

interface Privacy {
  private?: boolean;
}

/** Requeues the passages withheld from the model, so their privacy is checked again. */
function releaseWithheld(board: Corkboard): void {
  board.db.run(
    "INSERT OR IGNORE INTO unindexed (fodder_id) SELECT fodder_id FROM readings WHERE extractor = ?",
    WITHHELD,
  );
  board.db.run("DELETE FROM readings WHERE extractor = ?", WITHHELD);
}

function editedMeta(board: Corkboard, node: Node, change: Meta): Meta {
  const fields = Object.entries({ ...node.meta, ...change }).filter(([key]) => change[key] !== null);
  return checkMeta(activeSchema(board, "node"), Object.fromEntries(fields), `"${node.name}"`);
}

export function editNode(board: Corkboard, nodeId: string, edit: z.infer<typeof NodeEdit> & Privacy): Node {
  return board.db.write(() => {
    const node = getNode(board, nodeId);
    const name = edit.name === undefined ? node.name : Name.parse(edit.name);
    const meta = edit.meta ? editedMeta(board, node, edit.meta) : node.meta;
    const isPrivate = edit.private ?? node.private;
    board.db.run(
      "UPDATE nodes SET name = ?, folded = ?, meta = ?, private = ? WHERE node_id = ?",
      ...[name, foldName(name), JSON.stringify(meta), Number(isPrivate), node.nodeId],
    );
    board.db.run("DELETE FROM aliases WHERE node_id = ? AND alias = ?", node.nodeId, name);
    if (foldName(name) !== foldName(node.name)) addAliases(board, { ...node, name }, [node.name], "former name");
    if (isPrivate !== node.private) refreshMemosOfNode(board, node.nodeId);
    if (node.private && !isPrivate) releaseWithheld(board);
    const before = { name: node.name, meta: node.meta, private: node.private };
    logRun(board, { step: "edit", action: "edit_node", subject: node.nodeId, detail: { before } });
    return getNode(board, node.nodeId);
  });
}

function checkedDate(written: string): string | null {
  if (written.trim() === "") return null;
  const date = isoDate(written);
  if (date) return date;
  throw new CorkboardError(
    "invalid_input",
    `"${oneLine(written, 60)}" is not a date such as 1816, 1816-05 or 1816-05-27.`,
  );
}

/**
 * Changes what is known about a source. Its text never changes. Privacy holds for every version of its URL. A message
 * that is made private takes its attachments with it, and each is made public again on its own.
 */
export function editSource(
  board: Corkboard,
  fodderId: string,
  edit: z.infer<typeof SourceEdit> & Privacy,
): FodderSummary {
  return board.db.write(() => {
    const source = getFodder(board, fodderId);
    const title = oneLine((edit.title ?? source.title).toWellFormed());
    const author = oneLine((edit.author ?? source.author ?? "").toWellFormed()) || undefined;
    const date = edit.date === undefined ? (source.publishedAt ?? null) : checkedDate(edit.date);
    const publisher = oneLine((edit.publisher ?? source.publisher ?? "").toWellFormed()) || null;
    const sql = `UPDATE fodder SET title = ?, author = ?, publisher = ?, published_at = ?
      WHERE fodder_id = ? RETURNING seq`;
    const seq = board.db.value<number>(sql, title, author ?? null, publisher, date, source.fodderId) ?? 0;
    if (source.status === "ok" && (title !== source.title || author !== source.author)) {
      board.db.run("DELETE FROM fodder_fts WHERE rowid = ?", seq);
      indexWords(board, seq, { title, author, words: indexableText(source.text) });
      board.db.run("INSERT OR IGNORE INTO unindexed (fodder_id) VALUES (?)", source.fodderId);
    }
    if (edit.private !== undefined) setSourcePrivate(board, source.url, edit.private);
    if (edit.private) {
      for (const { url } of attachmentsOf(board, source.url)) setSourcePrivate(board, url, true);
      hideUnreadAttachments(board, source.url);
    }
    if (source.private && edit.private === false) releaseWithheld(board);
    const before = {
      title: source.title,
      author: source.author,
      publisher: source.publisher,
      date: source.publishedAt,
      private: source.private,
    };
    logRun(board, { step: "edit", action: "edit_source", subject: source.fodderId, detail: { before } });
    const { text, ...summary } = getFodder(board, source.fodderId);
    return summary;
  });
}
