import { CorkboardError } from "../../errors.ts";
import type { Span } from "../../text/span.ts";
import type { Corkboard } from "../corkboard.ts";
import { now } from "../info.ts";

/** A stretch of one source as a model sees it. The sentences of a request's sections are numbered from 1. */
export interface Section extends Span {
  fodderId: string;
  nodeIds: string[];
  /** The private nodes whose sentences were left out. Absent on a section that was saved in format 1. */
  missedNodeIds?: string[];
  sentences: Span[];
}

interface BatchedRequest {
  reservationId: string;
  sections: Section[];
}

export interface Batch {
  batchId: string;
  /** Absent until the service has confirmed that it has the batch. */
  serviceId?: string;
  model: string;
  schemaHash: string;
  requests: BatchedRequest[];
  createdAt: string;
}

export function saveBatch(board: Corkboard, batch: Omit<Batch, "createdAt" | "serviceId">): void {
  const { batchId, model, schemaHash, requests } = batch;
  board.db.run(
    `INSERT INTO batches (batch_id, service_id, model, schema_hash, requests, created_at)
     VALUES (?, NULL, ?, ?, ?, ?)`,
    batchId,
    model,
    schemaHash,
    JSON.stringify(requests),
    now(),
  );
}

export function confirmBatch(board: Corkboard, batchId: string, serviceId: string): void {
  board.db.run("UPDATE batches SET service_id = ? WHERE batch_id = ?", serviceId, batchId);
}

/** False if it was already gone. */
export function forgetBatch(board: Corkboard, batchId: string): boolean {
  return board.db.run("DELETE FROM batches WHERE batch_id = ?", batchId).changes > 0;
}

export function openBatches(board: Corkboard): Batch[] {
  const rows = board.db.all<Omit<Batch, "serviceId" | "requests"> & { serviceId: string | null; requests: string }>(
    `SELECT batch_id AS batchId, service_id AS serviceId, model, schema_hash AS schemaHash, requests, created_at AS createdAt
     FROM batches ORDER BY rowid`,
  );
  return rows.map((row) => ({ ...row, serviceId: row.serviceId ?? undefined, requests: JSON.parse(row.requests) }));
}

export function countOpenBatches(board: Corkboard): number {
  return board.db.value<number>("SELECT count(*) FROM batches") ?? 0;
}

/** `schemaHash` is that of the memo schema, or "check" for a second reading. */
export function saveHandOff<Part>(board: Corkboard, ticket: string, schemaHash: string, sections: Part[]): void {
  const sql = "INSERT OR IGNORE INTO hand_offs (ticket, schema_hash, sections) VALUES (?, ?, ?)";
  board.db.run(sql, ticket, schemaHash, JSON.stringify(sections));
}

/** Throws `not_found` unless that step gave out the ticket and it is still open. */
export function getHandOff<Part>(
  board: Corkboard,
  ticket: string,
  step: "extract" | "check",
): { schemaHash: string; sections: Part[] } {
  const row = board.db.get<{ schema_hash: string; sections: string }>(
    "SELECT * FROM hand_offs WHERE ticket = ?",
    ticket,
  );
  if (!row)
    throw new CorkboardError("not_found", "That ticket is unknown or was already answered. Ask for a new hand-off.");
  const issuer = row.schema_hash === "check" ? "check" : "extract";
  if (issuer !== step) throw new CorkboardError("not_found", `That ticket is from \`${issuer}\`. Answer it there.`);
  return { schemaHash: row.schema_hash, sections: JSON.parse(row.sections) };
}

export function forgetHandOff(board: Corkboard, ticket: string): void {
  board.db.run("DELETE FROM hand_offs WHERE ticket = ?", ticket);
}
