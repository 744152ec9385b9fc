import { z } from "zod";
import { codeOf } from "../../../errors.ts";
import { foldName } from "../../../text/fold.ts";
import { canonicalJson } from "../../../text/hash.ts";
import { validate } from "../../../text/validate.ts";
import type { Corkboard } from "../../corkboard.ts";
import { getNode } from "../../node-list.ts";
import { Meta } from "../../records.ts";
import { activeSchema, checkMeta } from "../../schemas.ts";
import { Alias, wasAliasRemoved } from "../aliases.ts";
import { type MergedNode, markMergedPrivate, nodesMergedInto } from "./merged-nodes.ts";

// A node only borrows from those merged into it. Every merge and unmerge first gives all of it back, then borrows
// from whoever is merged by then, so merges can be undone in any order and later edits stay.
const Inherited = z.object({
  aliases: z.array(Alias),
  meta: Meta,
  qid: z.string().optional(),
  privacy: z.enum(["own", "borrowed", "none"]),
});
export type Inherited = z.infer<typeof Inherited>;

function fitsSchema(board: Corkboard, meta: Meta): boolean {
  try {
    checkMeta(activeSchema(board, "node"), meta, "the merged node");
    return true;
  } catch (error) {
    if (codeOf(error) === "schema_mismatch") return false;
    throw error;
  }
}

/** The fields that a node lacks and a merged one has, where the schema allows them. */
function missingFields(board: Corkboard, own: Meta, lenders: MergedNode[]): Meta {
  let found: Meta = {};
  for (const { meta } of lenders) {
    const held = { ...own, ...found };
    const offered = Object.entries(meta).filter(([key]) => !Object.hasOwn(held, key));
    const fields = Object.fromEntries(offered);
    if (offered.length > 0 && fitsSchema(board, { ...held, ...fields })) found = { ...found, ...fields };
  }
  return found;
}

function store(board: Corkboard, nodeId: string, meta: Meta, isPrivate: boolean, qid?: string, loan?: Inherited): void {
  board.db.run(
    "UPDATE nodes SET meta = ?, private = ?, qid = ?, borrowed = ? WHERE node_id = ?",
    ...[JSON.stringify(meta), Number(isPrivate), qid ?? null, loan ? JSON.stringify(loan) : null, nodeId],
  );
}

/** Gives a node the names, meta, Wikidata item and privacy of those merged into it. */
export function inheritFields(board: Corkboard, nodeId: string): void {
  const lenders = nodesMergedInto(board, nodeId);
  if (lenders.length === 0) return;
  const node = getNode(board, nodeId);
  const aliases = lenders
    .flatMap((lender) => [{ alias: lender.name, origin: "merge" }, ...lender.aliases])
    .filter(({ alias, origin }) => {
      if (alias === node.name || wasAliasRemoved(board, nodeId, alias)) return false;
      const sql = "INSERT OR IGNORE INTO aliases (node_id, alias, folded, origin) VALUES (?, ?, ?, ?)";
      return board.db.run(sql, nodeId, alias, foldName(alias), origin).changes > 0;
    });
  const meta = missingFields(board, node.meta, lenders);
  const qid = node.qid ? undefined : lenders.find((lender) => lender.qid)?.qid;
  const privacy = node.private ? "own" : lenders.some((lender) => lender.private) ? "borrowed" : "none";
  store(board, nodeId, { ...node.meta, ...meta }, privacy !== "none", node.qid ?? qid, { aliases, meta, qid, privacy });
}

export function parseInherited(json: string, nodeId: string, code: "damaged_board" | "invalid_input"): Inherited {
  return validate(Inherited, JSON.parse(json), `The record of merges into "${nodeId}"`, code);
}

/** A borrowed field that has been edited since is the node's own. */
export function ownMeta(meta: Meta, loan: Inherited): Meta {
  const own = Object.entries(meta).filter(([key, value]) => {
    return !Object.hasOwn(loan.meta, key) || canonicalJson(value) !== canonicalJson(loan.meta[key]);
  });
  return Object.fromEntries(own);
}

/** Undoes `borrow`. What has been edited since is the node's own, and stays. */
export function dropInherited(board: Corkboard, nodeId: string): void {
  const json = board.db.value<string>("SELECT borrowed FROM nodes WHERE node_id = ?", nodeId);
  if (json === undefined) return;
  const loan = parseInherited(json, nodeId, "damaged_board");
  const node = getNode(board, nodeId);
  for (const { alias, origin } of loan.aliases) {
    board.db.run("DELETE FROM aliases WHERE node_id = ? AND alias = ? AND origin = ?", nodeId, alias, origin);
  }
  // Whoever made the merged node private meant all of it.
  if (node.private && loan.privacy === "none") {
    for (const lender of nodesMergedInto(board, nodeId)) markMergedPrivate(board, lender.nodeId);
  }
  const isPrivate = node.private && loan.privacy !== "borrowed";
  store(board, nodeId, ownMeta(node.meta, loan), isPrivate, node.qid === loan.qid ? undefined : node.qid);
}
