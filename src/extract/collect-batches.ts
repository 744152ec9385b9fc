import { closeReservation, writeOffReservation } from "../board/budget.ts";
import { type Batch, confirmBatch, forgetBatch, openBatches } from "../board/extraction/pending.ts";
import { addNotice } from "../board/notices.ts";
import { logRun } from "../board/runs.ts";
import { cacheAnswer } from "../models/ask.ts";
import { claudeModel } from "../models/claude.ts";
import { runOf } from "../models/gate.ts";
import type { BatchReplies, BatchService, LanguageModel } from "../models/model.ts";
import { inBatch } from "../models/prices.ts";
import { oneLine } from "../text/printable.ts";
import { checkReply } from "./check-reply.ts";
import type { Extraction } from "./extraction.ts";
import { promptFor, requestFor } from "./prompt.ts";
import { storeFailure, storeReply } from "./store-reply.ts";

// A batch that the service does not list after this long is taken never to have arrived.
const ARRIVAL_LIMIT_MS = 5 * 60_000;
const GONE =
  "A batch's results are no longer kept by the service. It counts at its worst case, and its passages wait again.";

/** Looks for a batch whose submission was never confirmed. Its request ids tell it from others of the same size. */
async function findLost(
  extraction: Extraction,
  service: BatchService,
  batch: Batch,
): Promise<BatchReplies | "running" | "never arrived"> {
  let anyRunning = false;
  for (const serviceId of await service.find(batch.createdAt, batch.requests.length, extraction.options.signal)) {
    const replies = await service.results(serviceId, extraction.options.signal);
    anyRunning ||= replies === "running";
    if (typeof replies === "string" || !replies.has(batch.requests[0]?.reservationId ?? "")) continue;
    confirmBatch(extraction.board, batch.batchId, serviceId);
    return replies;
  }
  return anyRunning || Date.now() - Date.parse(batch.createdAt) < ARRIVAL_LIMIT_MS ? "running" : "never arrived";
}

function storeReplies(extraction: Extraction, model: LanguageModel, batch: Batch, replies: BatchReplies): void {
  const reader = { extractor: batch.model, schemaHash: batch.schemaHash };
  for (const { reservationId, sections } of batch.requests) {
    const reply = replies.get(reservationId) ?? "The request never reached the service.";
    if (typeof reply === "string") {
      // Not charged, and the passages are not at fault, so they go back in the queue.
      closeReservation(extraction.board, reservationId);
      logRun(extraction.board, {
        step: "extract",
        action: "collect_batch",
        subject: sections[0]?.fodderId,
        error: reply,
      });
      addNotice(extraction.board, `Part of a batch was not read, and waits again. ${oneLine(reply, 200)}`);
      continue;
    }
    extraction.result.calls++;
    extraction.budget.settle({ id: reservationId, step: "extract", model: batch.model }, runOf(inBatch(model), reply));
    const prompt = promptFor(extraction, sections);
    const checked =
      reply.stop === "done" ? checkReply(extraction, prompt, reply.text) : "The reply was cut off or declined.";
    if (typeof checked === "string") storeFailure(extraction, sections, checked, reader);
    else storeReply(extraction, sections, checked, reader);
    if (typeof checked !== "string" && batch.schemaHash === extraction.schemaHash) {
      cacheAnswer(extraction.board, batch.model, requestFor(extraction, prompt), reply.text);
    }
  }
}

function writeOff({ board }: Extraction, batch: Batch): void {
  for (const { reservationId } of batch.requests) writeOffReservation(board, reservationId, GONE);
  addNotice(board, GONE);
}

/** Stores the answers of every batch that has ended, whichever process submitted it. */
export async function collectBatches(extraction: Extraction): Promise<void> {
  const { board } = extraction;
  for (const batch of openBatches(board)) {
    const model = await claudeModel(board.settings, batch.model);
    if (!model?.batches) {
      addNotice(board, "A batch cannot be collected until ANTHROPIC_API_KEY is set.");
      continue;
    }
    const replies = batch.serviceId
      ? await model.batches.results(batch.serviceId, extraction.options.signal)
      : await findLost(extraction, model.batches, batch);
    if (replies === "running") continue;
    board.db.write(() => {
      // Several processes may collect at once. Only the one that deletes the batch record stores the replies.
      if (!forgetBatch(board, batch.batchId)) return;
      if (replies === "gone") writeOff(extraction, batch);
      else storeReplies(extraction, model, batch, replies === "never arrived" ? new Map() : replies);
    });
  }
}
