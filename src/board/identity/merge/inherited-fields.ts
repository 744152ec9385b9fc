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

// Records what a node inherited from those merged into it. Each merge or unmerge drops all of it, then inherits again
// from the nodes still merged, so merges can be undone in any order without losing later edits.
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
function missingFields(board: Corkboard, own: Meta, mergedNodes: MergedNode[]): Meta {
  let found: Meta = {};
  for (const { meta } of mergedNodes) {
    const held = { ...own, ...found };
    const missing = Object.entries(meta).filter(([key]) => !Object.hasOwn(held, key));
    const fields = Object.fromEntries(missing);
    if (missing.length > 0 && fitsSchema(board, { ...held, ...fields })) found = { ...found, ...fields };
  }
  return found;
}

function store(
  board: Corkboard,
  nodeId: string,
  meta: Meta,
  isPrivate: boolean,
  qid?: string,
  inherited?: Inherited,
): void {
  board.db.run(
    "UPDATE nodes SET meta = ?, private = ?, qid = ?, borrowed = ? WHERE node_id = ?",
    ...[JSON.stringify(meta), Number(isPrivate), qid ?? null, inherited ? JSON.stringify(inherited) : null, nodeId],
  );
}

/** Gives a node the names, meta, Wikidata item and privacy of those merged into it. */
export function inheritFields(board: Corkboard, nodeId: string): void {
  const mergedNodes = nodesMergedInto(board, nodeId);
  if (mergedNodes.length === 0) return;
  const node = getNode(board, nodeId);
  const aliases = mergedNodes
    .flatMap((merged) => [{ alias: merged.name, origin: "merge" }, ...merged.aliases])
    .filter(({ alias, origin }) => {
      if (alias === node.name || wasAliasRemoved(board, nodeId, alias)) return false;
      const sql = "INSERT OR IGNORE INTO aliases (node_id, alias, folded, origin) VALUES (?, ?, ?, ?)";
      return board.db.run(sql, nodeId, alias, foldName(alias), origin).changes > 0;
    });
  const meta = missingFields(board, node.meta, mergedNodes);
  const qid = node.qid ? undefined : mergedNodes.find((merged) => merged.qid)?.qid;
  const privacy = node.private ? "own" : mergedNodes.some((merged) => merged.private) ? "borrowed" : "none";
  store(board, nodeId, { ...node.meta, ...meta }, privacy !== "none", node.qid ?? qid, { aliases, meta, qid, privacy });
}

export function parseInherited(json: string, nodeId: string, code: "damaged_board" | "invalid_input"): Inherited {
  return validate(Inherited, JSON.parse(json), `The record of merges into "${nodeId}"`, code);
}

/** The meta without its inherited fields. An inherited field that was edited since counts as the node's own. */
export function ownMeta(meta: Meta, inherited: Inherited): Meta {
  const own = Object.entries(meta).filter(([key, value]) => {
    return !Object.hasOwn(inherited.meta, key) || canonicalJson(value) !== canonicalJson(inherited.meta[key]);
  });
  return Object.fromEntries(own);
}

/** Undoes `inheritFields`, keeping anything that has been edited since. */
export function dropInherited(board: Corkboard, nodeId: string): void {
  const json = board.db.value<string>("SELECT borrowed FROM nodes WHERE node_id = ?", nodeId);
  if (json === undefined) return;
  const inherited = parseInherited(json, nodeId, "damaged_board");
  const node = getNode(board, nodeId);
  for (const { alias, origin } of inherited.aliases) {
    board.db.run("DELETE FROM aliases WHERE node_id = ? AND alias = ? AND origin = ?", nodeId, alias, origin);
  }
  // The node was made private after the merge, which also applies to the nodes merged into it.
  if (node.private && inherited.privacy === "none") {
    for (const merged of nodesMergedInto(board, nodeId)) markMergedPrivate(board, merged.nodeId);
  }
  const isPrivate = node.private && inherited.privacy !== "borrowed";
  store(board, nodeId, ownMeta(node.meta, inherited), isPrivate, node.qid === inherited.qid ? undefined : node.qid);
}
