import { addMemo } from "../../src/board/add-memo.ts";
import { refreshMemo } from "../../src/board/memo-groups.ts";
import { addNode } from "../../src/board/nodes.ts";
import { storeStatement } from "../../src/board/statements.ts";
import { addFodder } from "../../src/import/documents/add-fodder.ts";
import { newBoard } from "./board.ts";

export const SECRETS = ["Zed", "zed", "Quillfeather", "leak.txt", "hush"];

export function review(board, memoId, state, at = new Date().toISOString()) {
  const sql = "INSERT INTO reviews SELECT NULL, statement_id, ?, NULL, 'person', ? FROM statements WHERE memo_id = ?";
  board.db.run(sql, state, at, memoId);
  refreshMemo(board, memoId);
}

/** Adds a source that holds one sentence, and a memo that quotes it. */
export async function say(board, targetNodeIds, kind, quote, { stance = "stated", meta = {}, ...source } = {}) {
  const url = `https://news.example/${encodeURIComponent(quote.slice(0, 60).toWellFormed())}`;
  const { fodderId } = await addFodder(board, {
    url,
    title: "Harbour News",
    text: `Monday. ${quote} The end.`,
    ...source,
  });
  return addMemo(board, { targetNodeIds, meta: { kind, ...meta }, stance, evidence: [{ fodderId, quote }] }).memoId;
}

export async function lead(board, targetNodeIds, quote) {
  const { fodderId } = await addFodder(board, { url: `https://list.example/${targetNodeIds.join("-")}`, text: quote });
  const statement = { targetNodeIds, meta: { kind: "co-mention" }, keys: {}, symmetric: true, lead: true, fodderId };
  const quotes = [{ start: 0, end: quote.length, quote }];
  return storeStatement(board, { ...statement, quotes, stance: "stated", madeBy: "co-mention" }).memoId;
}

/**
 * A made-up board with a memo of every standing. Stated claims run ann - bo - cy - acme. Everything that is private,
 * and only that, holds one of the SECRETS.
 */
export async function harbourBoard() {
  const board = await newBoard();
  const people = {
    ann: { name: "Ann Alder", aliases: ["Annie Ålder"], meta: { born: 1790, tags: ["poet", "sailor"] } },
    bo: { name: "Bo Birch", meta: { born: 1810, home: { town: "Évry" } } },
    cy: { name: "Cy Cedar", meta: { born: "unknown", retired: true } },
    dee: { name: "Dee Dogwood", meta: {} },
    eve: { name: "Eve Elm", meta: { born: null } },
    zed: { name: "Zed Quillfeather", aliases: ["Mr Zed"], meta: {}, private: true },
  };
  for (const [nodeId, node] of Object.entries(people))
    addNode(board, { nodeId, ...node, meta: { kind: "person", ...node.meta } });
  addNode(board, { nodeId: "acme", name: "Acme Ropes", meta: { kind: "company" } });
  const leak = { url: "file:leak.txt", title: "hush", private: true };
  const memos = {
    taught: await say(board, ["ann", "bo"], "taught", "Ann Alder taught Bo Birch.", { meta: { date: "1821-05" } }),
    married: await say(board, ["bo", "cy"], "married", "Bo Birch married Cy Cedar."),
    owned: await say(board, ["cy", "acme"], "owned", "Cy Cedar owned Acme Ropes."),
    alleged: await say(board, ["acme", "dee"], "paid", "Acme Ropes is said to pay Dee Dogwood.", { stance: "alleged" }),
    denied: await say(board, ["ann", "eve"], "met", "Ann Alder never met Eve Elm.", { stance: "denied" }),
    rejected: await say(board, ["bo", "eve"], "met", "Bo Birch met Eve Elm."),
    alone: await say(board, ["dee"], "retired", "Dee Dogwood retired."),
    lead: await lead(board, ["acme", "ann"], "Present: Ann Alder, and a clerk of Acme Ropes."),
    unsourced: addMemo(board, { targetNodeIds: ["dee", "cy"], meta: { kind: "knew" } }).memoId,
    privateNode: await say(board, ["zed", "eve"], "hush", "A man paid Eve Elm.", { targetNodeIds: ["zed"] }),
    privateSource: await say(board, ["eve", "dee"], "paid", "Eve Elm paid Dee Dogwood hush money.", leak),
  };
  await say(board, ["ann", "bo"], "taught", "Bo Birch learned his knots from Ann Alder.");
  await say(board, ["bo", "cy"], "married", "Bo Birch wed Cy Cedar, hush.", { ...leak, meta: { place: "hush" } });
  review(board, memos.rejected, "rejected");
  return { board, memos };
}
