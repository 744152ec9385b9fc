import { closeReservation } from "../board/budget.ts";
import { type Batch, confirmBatch, forgetBatch, openBatches } from "../board/extraction/pending.ts";
import { logRun } from "../board/runs.ts";
import { keepAnswer, runOf } from "../models/ask.ts";
import { chooseModel } from "../models/choose.ts";
import type { BatchService, LanguageModel, ModelReply } from "../models/model.ts";
import { batchPrice } from "../models/prices.ts";
import { checkReply } from "./check-reply.ts";
import type { Extraction } from "./extraction.ts";
import { promptFor, requestFor } from "./prompt.ts";
import { storeFailure, storeReply } from "./store-reply.ts";

// A submission that the service has not listed by now never reached it.
const ARRIVAL_LIMIT_MS = 5 * 60_000;

type Replies = Map<string, ModelReply | string>;

/** Looks for a batch whose submission was never confirmed. Its request ids tell it from others of the same size. */
async function findLost(
  job: Extraction,
  service: BatchService,
  batch: Batch,
): Promise<Replies | "waiting" | "never arrived"> {
  let anyAtWork = false;
  for (const serviceId of await service.find(batch.createdAt, batch.requests.length, job.options.signal)) {
    const replies = await service.results(serviceId, job.options.signal);
    anyAtWork ||= !replies;
    if (!replies?.has(batch.requests[0]?.reservationId ?? "")) continue;
    confirmBatch(job.board, batch.batchId, serviceId);
    return replies;
  }
  return anyAtWork || Date.now() - Date.parse(batch.createdAt) < ARRIVAL_LIMIT_MS ? "waiting" : "never arrived";
}

function storeReplies(job: Extraction, model: LanguageModel, batch: Batch, replies: Replies): void {
  const reader = { extractor: batch.model, schemaHash: batch.schemaHash };
  for (const { reservationId, sections } of batch.requests) {
    const reply = replies.get(reservationId) ?? "The request never reached the service.";
    if (typeof reply === "string") {
      // Not charged, and no fault of the passages: they simply wait again.
      closeReservation(job.board, reservationId);
      logRun(job.board, { step: "extract", action: "collect_batch", subject: sections[0]?.fodderId, error: reply });
      continue;
    }
    job.result.calls++;
    job.budget.settle(
      { id: reservationId, step: "extract", model: batch.model },
      runOf(model.price && batchPrice(model.price), reply),
    );
    const prompt = promptFor(job, sections);
    const checked = reply.stop === "done" ? checkReply(job, prompt, reply.text) : "The reply was cut off or declined.";
    if (typeof checked === "string") storeFailure(job, sections, checked, reader);
    else storeReply(job, sections, checked, reader);
    if (typeof checked !== "string" && batch.schemaHash === job.schemaHash) {
      keepAnswer(job.board, batch.model, requestFor(job, prompt), reply.text);
    }
  }
}

/** Stores the answers of every batch that has ended, whichever process submitted it. */
export async function collectBatches(job: Extraction): Promise<void> {
  const { board } = job;
  for (const batch of openBatches(board)) {
    const model = await chooseModel(board.settings, { model: batch.model });
    if (!model?.batches) continue;
    const replies = batch.serviceId
      ? ((await model.batches.results(batch.serviceId, job.options.signal)) ?? "waiting")
      : await findLost(job, model.batches, batch);
    if (replies === "waiting") continue;
    board.db.write(() => {
      // Only the process that forgets it stores it.
      if (forgetBatch(board, batch.batchId))
        storeReplies(job, model, batch, replies === "never arrived" ? new Map() : replies);
    });
  }
}
