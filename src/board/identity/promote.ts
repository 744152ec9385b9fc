import { foldName } from "../../text/fold.ts";
import { getCandidate } from "../candidates.ts";
import type { Corkboard } from "../corkboard.ts";
import { getNode } from "../node-list.ts";
import { addAliases, addNodeFrom } from "../nodes.ts";
import type { Candidate, Meta, Node } from "../records.ts";
import { logRun } from "../runs.ts";
import { kindsOf, variantsOf } from "../schema-shape.ts";
import { activeSchema } from "../schemas.ts";

export interface PromoteOptions {
  nodeId?: string;
  /** The node's name, if not the candidate's, which then becomes an alias. */
  name?: string;
  meta?: Meta;
  aliases?: string[];
  /** A node, by id or name, of which the candidate is another name. No node is added. */
  aliasOf?: string;
}

/** The candidate's kind as the node schema spells it. A schema with no `kind` gets none. */
function kindMeta(board: Corkboard, candidate: Candidate): Meta {
  const schema = activeSchema(board, "node");
  const variants = schema ? variantsOf(schema.json) : [];
  if (schema && !variants.some((variant) => variant.properties?.kind)) return {};
  const kinds = variants.flatMap(kindsOf);
  const spelling = (kind = ""): string => foldName(kind).replace("isation", "ization");
  const allowed = kinds.find((kind) => spelling(kind) === spelling(candidate.kind));
  const kind = allowed ?? candidate.kind ?? (kinds.length === 1 ? kinds[0] : undefined);
  return kind === undefined ? {} : { kind };
}

/** Puts a candidate on the board, by its id or name, and gives its node. */
export function promoteCandidate(board: Corkboard, idOrName: string, options: PromoteOptions = {}): Node {
  return board.db.write(() => {
    const candidate = getCandidate(board, idOrName);
    const { nodeId, name = candidate.name, aliasOf } = options;
    const meta = { ...kindMeta(board, candidate), ...options.meta };
    const node = aliasOf ? getNode(board, aliasOf) : addNodeFrom(board, { nodeId, name, meta }, "candidate");
    addAliases(board, node, [candidate.name, ...(options.aliases ?? [])], "candidate");
    const sql = "UPDATE candidates SET status = 'promoted', node_id = ? WHERE candidate_id = ?";
    board.db.run(sql, node.nodeId, candidate.candidateId);
    logRun(board, { step: "edit", action: "promote", subject: node.nodeId });
    return getNode(board, node.nodeId);
  });
}

export function rejectCandidate(board: Corkboard, idOrName: string): Candidate {
  const { candidateId } = getCandidate(board, idOrName);
  board.db.run("UPDATE candidates SET status = 'rejected' WHERE candidate_id = ?", candidateId);
  return getCandidate(board, candidateId);
}
