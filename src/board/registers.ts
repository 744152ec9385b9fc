import { z } from "zod";
import { foldName } from "../text/fold.ts";
import { renameHeld } from "./claims/held.ts";
import type { Corkboard } from "./corkboard.ts";
import { neighbourNames, qidOf, setQid } from "./identity/aliases.ts";
import { currentNodeId, getNode } from "./node-list.ts";
import { type Paged, type PageOptions, pageOf } from "./paging.ts";
import type { Node } from "./records.ts";
import { logRun } from "./runs.ts";

export const RegisterName = z.enum(["wikidata", "littlesis", "gleif", "openalex", "companies_house", "opensanctions"]);
export type RegisterName = z.infer<typeof RegisterName>;

export const RecordChoice = z.object({ id: z.string(), name: z.string(), description: z.string() });
/** A record that a node may be. `otherNames` only help to match it. */
export type RecordChoice = z.infer<typeof RecordChoice> & { otherNames?: string[] };

export interface RegisterQuestion extends Node {
  register: RegisterName;
  neighbours: string[];
  choices: RecordChoice[];
}

/** A node, and those that were merged into it. */
const WITH_MERGED = `(WITH RECURSIVE ids (id) AS (
  SELECT $nodeId UNION SELECT old_id FROM redirects JOIN ids ON node_id = id) SELECT id FROM ids)`;

/** Null if someone said that the node has no record there, and undefined if nobody knows. */
export function recordIdOf(board: Corkboard, nodeId: string, register: RegisterName): string | null | undefined {
  const sql = `SELECT record_id FROM register_ids WHERE node_id IN ${WITH_MERGED} AND register = $register
    ORDER BY record_id IS NULL, node_id <> $nodeId LIMIT 1`;
  const qid = register === "wikidata" ? qidOf(board, nodeId) : undefined;
  return qid ?? board.db.get<{ record_id: string | null }>(sql, { nodeId, register })?.record_id;
}

export function nodeOfRecord(board: Corkboard, register: RegisterName, id: string): string | undefined {
  const nodeId = board.db.value<string>(
    `SELECT node_id FROM register_ids WHERE register = $register AND record_id = $id
     UNION ALL SELECT node_id FROM nodes WHERE qid = $id AND $register IN ('wikidata', 'opensanctions')`,
    { register, id },
  );
  return nodeId && currentNodeId(board, nodeId);
}

/** The candidate that a record became, with its node if it has been promoted. */
export function candidateOfRecord(
  board: Corkboard,
  register: RegisterName,
  id: string,
): { name: string; nodeId?: string } | undefined {
  const row = board.db.get<{ name: string; node_id: string | null }>(
    "SELECT name, node_id FROM register_candidates JOIN candidates USING (candidate_id) WHERE register = ? AND record_id = ?",
    ...[register, id],
  );
  return row && { name: row.name, nodeId: row.node_id ? currentNodeId(board, row.node_id) : undefined };
}

/** Whether a candidate of this name stands for a record of the register already. */
export function isAnotherRecord(board: Corkboard, register: RegisterName, name: string): boolean {
  const sql =
    "SELECT 1 FROM candidates JOIN register_candidates USING (candidate_id) WHERE folded = ? AND register = ?";
  return board.db.value(sql, foldName(name), register) === 1;
}

export function setCandidateRecord(board: Corkboard, name: string, register: RegisterName, id: string): void {
  board.db.run(
    `INSERT OR IGNORE INTO register_candidates (candidate_id, register, record_id)
     SELECT candidate_id, ?, ? FROM candidates WHERE folded = ?`,
    ...[register, id, foldName(name)],
  );
}

/** Says which record a node is, or with null that it is none. The claims that were held for that record become its own. */
export function setRecordId(board: Corkboard, nodeId: string, register: RegisterName, id: string | null): void {
  const { db } = board;
  const before = recordIdOf(board, nodeId, register);
  db.run("DELETE FROM register_questions WHERE node_id = ? AND register = ?", nodeId, register);
  if (before !== id) {
    db.run(`DELETE FROM register_ids WHERE node_id IN ${WITH_MERGED} AND register = $register`, { nodeId, register });
    if (before) db.run("DELETE FROM register_candidates WHERE register = ? AND record_id = ?", register, before);
    if (register === "wikidata") setQid(board, nodeId, id ?? undefined);
    const sql = "INSERT INTO register_ids (node_id, register, record_id) VALUES (?, ?, ?)";
    if (register !== "wikidata" || id === null) db.run(sql, nodeId, register, id);
    logRun(board, { step: "edit", action: "identify", subject: nodeId, detail: { register, id, before } });
  }
  const candidate = id && candidateOfRecord(board, register, id);
  if (!candidate || candidate.nodeId) return;
  db.run("UPDATE candidates SET status = 'promoted', node_id = ? WHERE folded = ?", nodeId, foldName(candidate.name));
  renameHeld(board, candidate.name, { nodeId });
}

/** Asks whether a node is this record, beside any others that it may be. */
export function addChoice(board: Corkboard, nodeId: string, register: RegisterName, choice: RecordChoice): void {
  const json = board.db.value<string>(
    "SELECT choices FROM register_questions WHERE node_id = ? AND register = ?",
    nodeId,
    register,
  );
  const choices = z.array(RecordChoice).parse(JSON.parse(json ?? "[]"));
  const known = choices.find(({ id }) => id === choice.id);
  if (!known) choices.push(choice);
  else if (!known.description.includes(choice.description)) known.description += `; ${choice.description}`;
  board.db.run(
    `INSERT INTO register_questions (node_id, register, choices) VALUES (?, ?, ?)
     ON CONFLICT DO UPDATE SET choices = excluded.choices`,
    ...[nodeId, register, JSON.stringify(choices)],
  );
}

export function registerQuestions(board: Corkboard, options: PageOptions = {}): Paged<RegisterQuestion> {
  const [register = "", ...nodeId] = options.after?.split(" ") ?? [];
  const load = (count: number): RegisterQuestion[] =>
    board.db
      .all<{ node_id: string; register: RegisterName; choices: string }>(
        `SELECT node_id, register, choices FROM register_questions CROSS JOIN nodes USING (node_id)
         WHERE (node_id, register) > (?, ?) AND private <= ? ORDER BY node_id, register LIMIT ?`,
        ...[nodeId.join(" "), register, options.includePrivate === false ? 0 : 1, count],
      )
      .map((row) => ({
        ...getNode(board, row.node_id),
        register: row.register,
        neighbours: neighbourNames(board, row.node_id),
        choices: JSON.parse(row.choices),
      }));
  return pageOf(options, load, (question) => `${question.register} ${question.nodeId}`);
}

/** The lines of a register that the claims about a node quote already, held or not. */
export function linesQuotedFor(board: Corkboard, nodeId: string, register: RegisterName): Set<string> {
  const lines = board.db.column<string>(
    `SELECT quote FROM memo_targets JOIN statements USING (memo_id) JOIN quotes USING (statement_id)
     WHERE node_id = $nodeId AND made_by = $by
     UNION SELECT quotes ->> '$[0].quote' FROM held_targets JOIN held_statements USING (held_id)
     WHERE node_id IN ${WITH_MERGED} AND made_by = $by`,
    { nodeId, by: `register:${register}` },
  );
  return new Set(lines);
}
