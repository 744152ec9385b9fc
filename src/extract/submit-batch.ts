import { randomUUID } from "node:crypto";
import { detachReservation } from "../board/budget.ts";
import { confirmBatch, forgetBatch, type Section, saveBatch } from "../board/extraction/pending.ts";
import { logRun } from "../board/runs.ts";
import { CorkboardError, codeOf } from "../errors.ts";
import { cachedAnswer } from "../models/ask.ts";
import { type Admitted, admit, sendBatch } from "../models/gate.ts";
import { type BatchService, type LanguageModel, ModelError } from "../models/model.ts";
import { inBatch } from "../models/prices.ts";
import { checkReply } from "./check-reply.ts";
import type { Extraction } from "./extraction.ts";
import { packsFor } from "./packs.ts";
import { type ReadingPlan, sectionsToRead } from "./plan.ts";
import { promptFor, requestFor } from "./prompt.ts";
import { minTokensFor } from "./read-with-model.ts";
import { storeReply } from "./store-reply.ts";

// About 20 MB of requests: far under the service's limit, and quick to send.
const MAX_REQUESTS = 1000;

interface Entry extends Admitted {
  sections: Section[];
}

/** Adds to `entries` as many requests as the caps allow. */
async function gather(
  extraction: Extraction,
  model: LanguageModel,
  plans: ReadingPlan[],
  entries: Entry[],
): Promise<void> {
  const { board, budget, options } = extraction;
  for (const plan of plans) {
    for (const sections of packsFor(extraction, model, sectionsToRead(extraction, plan))) {
      if (entries.length === MAX_REQUESTS) return;
      const prompt = promptFor(extraction, sections);
      const request = requestFor(extraction, prompt);
      const known = checkReply(extraction, prompt, cachedAnswer(extraction.board, model.id, request));
      if (typeof known !== "string") {
        extraction.result.cachedCalls++;
        storeReply(extraction, sections, known, { extractor: model.id, schemaHash: extraction.schemaHash });
        continue;
      }
      const payer = { step: "extract", budget, minTokens: minTokensFor(sections), signal: options.signal };
      const admitted = await admit(board, inBatch(model), request, payer);
      budget.park(admitted.reservation);
      entries.push({ ...admitted, sections });
    }
  }
}

async function send(
  extraction: Extraction,
  model: LanguageModel,
  service: BatchService,
  entries: Entry[],
): Promise<void> {
  const { board } = extraction;
  const batchId = randomUUID();
  const requests = entries.map(({ reservation, sections }) => ({ reservationId: reservation.id, sections }));
  // Saved before it is sent: if the answer is lost, the next call looks for the batch instead of sending it again.
  board.db.write(() => {
    saveBatch(board, { batchId, model: model.id, schemaHash: extraction.schemaHash, requests });
    for (const { reservationId } of requests) detachReservation(board, reservationId);
  });
  try {
    const serviceId = await sendBatch(service, entries);
    confirmBatch(board, batchId, serviceId);
    logRun(board, { step: "extract", action: "submit_batch", detail: { serviceId, requests: entries.length } });
  } catch (error) {
    if (error instanceof ModelError && error.kind !== "lost") {
      board.db.write(() => {
        forgetBatch(board, batchId);
        for (const { reservation } of entries) extraction.budget.settle(reservation);
      });
    }
    throw error;
  }
}

/** Submits the plans' passages to the model's batch API. `collectBatches` stores the replies later. */
export async function submitBatch(extraction: Extraction, model: LanguageModel, plans: ReadingPlan[]): Promise<void> {
  if (!model.batches) throw new CorkboardError("invalid_input", "Batches need a Claude model and ANTHROPIC_API_KEY.");
  const entries: Entry[] = [];
  let capReached: unknown;
  try {
    await gather(extraction, model, plans, entries);
  } catch (error) {
    if (codeOf(error) === "budget_exceeded") capReached = error;
    else {
      for (const { reservation } of entries) extraction.budget.settle(reservation);
      throw error;
    }
  }
  if (entries.length > 0) await send(extraction, model, model.batches, entries);
  if (capReached) throw capReached;
}
