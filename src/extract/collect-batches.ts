import { closeReservation } from "../board/budget.ts";
import { type Batch, confirmBatch, forgetBatch, openBatches } from "../board/extraction/pending.ts";
import { logRun } from "../board/runs.ts";
import { cacheAnswer, runOf } from "../models/ask.ts";
import { chooseModel } from "../models/choose.ts";
import type { BatchService, LanguageModel, ModelReply } from "../models/model.ts";
import { batchPrice } from "../models/prices.ts";
import { checkReply } from "./check-reply.ts";
import type { Extraction } from "./extraction.ts";
import { promptFor, requestFor } from "./prompt.ts";
import { storeFailure, storeReply } from "./store-reply.ts";

// A batch that the service does not list after this long is taken never to have arrived.
const ARRIVAL_LIMIT_MS = 5 * 60_000;

type Replies = Map<string, ModelReply | string>;

/** Looks for a batch whose submission was never confirmed. Its request ids tell it from others of the same size. */
async function findLost(
  extraction: Extraction,
  service: BatchService,
  batch: Batch,
): Promise<Replies | "waiting" | "never arrived"> {
  let anyRunning = false;
  for (const serviceId of await service.find(batch.createdAt, batch.requests.length, extraction.options.signal)) {
    const replies = await service.results(serviceId, extraction.options.signal);
    anyRunning ||= !replies;
    if (!replies?.has(batch.requests[0]?.reservationId ?? "")) continue;
    confirmBatch(extraction.board, batch.batchId, serviceId);
    return replies;
  }
  return anyRunning || Date.now() - Date.parse(batch.createdAt) < ARRIVAL_LIMIT_MS ? "waiting" : "never arrived";
}

function storeReplies(extraction: Extraction, model: LanguageModel, batch: Batch, replies: Replies): void {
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
      continue;
    }
    extraction.result.calls++;
    extraction.budget.settle(
      { id: reservationId, step: "extract", model: batch.model },
      runOf(model.price && batchPrice(model.price), reply),
    );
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

/** Stores the answers of every batch that has ended, whichever process submitted it. */
export async function collectBatches(extraction: Extraction): Promise<void> {
  const { board } = extraction;
  for (const batch of openBatches(board)) {
    const model = await chooseModel(board.settings, { model: batch.model });
    if (!model?.batches) continue;
    const replies = batch.serviceId
      ? ((await model.batches.results(batch.serviceId, extraction.options.signal)) ?? "waiting")
      : await findLost(extraction, model.batches, batch);
    if (replies === "waiting") continue;
    board.db.write(() => {
      // Several processes may collect at once. Only the one that deletes the batch record stores the replies.
      if (forgetBatch(board, batch.batchId))
        storeReplies(extraction, model, batch, replies === "never arrived" ? new Map() : replies);
    });
  }
}
