import type { Corkboard } from "../../board/corkboard.ts";
import { setQid } from "../../board/identity/aliases.ts";
import { nodeById } from "../../board/node-list.ts";
import { addNodeFrom } from "../../board/nodes.ts";
import { activeSchema } from "../../board/schemas.ts";
import { foldName } from "../../text/fold.ts";
import { canonicalJson } from "../../text/hash.ts";
import { oneLine } from "../../text/printable.ts";
import type { Table } from "./find-table.ts";
import { addToGroup, conflictingFields, matchNamesakes } from "./namesakes.ts";
import { type ImportedNode, nodeReader } from "./node-rows.ts";
import type { ImportOptions } from "./options.ts";
import { Problems } from "./problems.ts";

export type NodeCounts = Record<"added" | "updated" | "unchanged", number>;

type AddNote = (row: ImportedNode, text: string) => void;

function storeRow(board: Corkboard, row: ImportedNode, nodeId: string, addNote: AddNote): keyof NodeCounts {
  const { name, aliases, qid } = row;
  const before = nodeById(board, nodeId);
  // A row for a merged node must not overwrite the node that it was merged into.
  const wasMerged = before !== undefined && before.nodeId !== nodeId;
  const meta = wasMerged ? {} : row.meta;
  const isOtherSpelling = before && row.nodeId === undefined;
  const input = { nodeId, name: isOtherSpelling ? before.name : name, aliases, meta, private: row.private };
  const node = addNodeFrom(board, input, "import");
  const isNewQid = qid !== undefined && qid !== node.qid && !wasMerged;
  if (isNewQid) setQid(board, node.nodeId, qid);
  if (!before) return "added";
  const replaced = conflictingFields(before, { meta: node.meta, qid: isNewQid ? qid : node.qid });
  if (replaced.length > 0) addNote(row, `has a new ${replaced.join(", ")}. If it is a namesake, give it its own id`);
  return isNewQid || canonicalJson(before) !== canonicalJson(node) ? "updated" : "unchanged";
}

/** Adds a table's rows as nodes, inside the caller's transaction. */
export function importNodes(board: Corkboard, table: Table, options: ImportOptions, notes: string[]): NodeCounts {
  const read = nodeReader(table, activeSchema(board, "node")?.json, options);
  const problems = new Problems(table.unit);
  const addNote: AddNote = (row, text) =>
    notes.push(`${table.unit} ${row.number}: "${oneLine(row.name, 60)}" ${text}.`);
  const [byId, byName] = [new Map<string, ImportedNode[]>(), new Map<string, ImportedNode[]>()];
  for (const cells of table.rows) {
    problems.attempt(cells.number, () => {
      const row = read(cells);
      const [groups, key] = row.nodeId === undefined ? [byName, foldName(row.name)] : [byId, row.nodeId];
      const group = groups.get(key) ?? [];
      const outcome = addToGroup(group, row);
      groups.set(key, group);
      if (outcome === "repeat") addNote(row, "repeats an earlier row, and was joined to it");
      if (outcome === "namesake") addNote(row, "differs from an earlier row of that name, so it is a node of its own");
    });
  }
  const counts: NodeCounts = { added: 0, updated: 0, unchanged: 0 };
  const taken = new Set<string>();
  for (const group of [...byId.values(), ...byName.values()]) {
    const given = group[0]?.nodeId;
    const idOf = given === undefined ? matchNamesakes(board, group, taken) : (): string => given;
    for (const row of group) {
      problems.attempt(row.number, () => {
        const nodeId = idOf(row);
        taken.add(nodeId);
        counts[storeRow(board, row, nodeId, addNote)]++;
      });
    }
  }
  problems.throwIfAny();
  return counts;
}
