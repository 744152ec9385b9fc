import type { Corkboard } from "../board/corkboard.ts";
import { countOpenBatches } from "../board/extraction/pending.ts";
import { readCounter } from "../board/info.ts";
import { releaseLease } from "../board/leases.ts";
import { refreshIndex } from "../board/mention-index.ts";
import { CO_MENTION } from "../board/readings.ts";
import { logRun } from "../board/runs.ts";
import { CorkboardError } from "../errors.ts";
import { chooseModel } from "../models/choose.ts";
import type { LanguageModel } from "../models/model.ts";
import { batchPrice, claudePrice } from "../models/prices.ts";
import { validate } from "../text/validate.ts";
import { extractLeads } from "./co-mention.ts";
import { collectBatches } from "./collect-batches.ts";
import { estimateBill } from "./estimate.ts";
import { type Extraction, startExtraction } from "./extraction.ts";
import { handOff, takeBack } from "./hand-off.ts";
import { type ExtractOptions, LibraryArguments } from "./options.ts";
import type { ReadingPlan } from "./plan.ts";
import { readWithModel } from "./read-with-model.ts";
import type { ExtractResult } from "./result.ts";
import { hasStoppedGrowing } from "./stalled.ts";
import { submitBatch } from "./submit-batch.ts";

function planFor({ board, options }: Extraction, kind: ReadingPlan["kind"], model?: { id: string }): ReadingPlan {
  const { send_to_models, show_to_agents } = board.settings.privacy;
  const unreadBy = options.model === undefined ? undefined : model?.id;
  return { kind, unreadBy, includePrivate: send_to_models && (!options.handOff || show_to_agents) };
}

/** With no model to hand, it prices the default one, so that people can see what a key would cost them. */
async function estimate(job: Extraction, chosen: LanguageModel | undefined): Promise<void> {
  const { settings } = job.board;
  const { id, price } = chosen ?? {
    id: settings.llm.default_model,
    price: claudePrice(settings, settings.llm.default_model),
  };
  const model = { id, price: price && job.options.batch ? batchPrice(price) : price };
  const pair = await estimateBill(job, model, planFor(job, "pair", model));
  job.result.estimate = { model: id, ...pair, solo: await estimateBill(job, model, planFor(job, "solo", model)) };
}

async function read(job: Extraction, main: LanguageModel): Promise<void> {
  const { board, options } = job;
  const [pair, solo] = [planFor(job, "pair", main), planFor(job, "solo", main)];
  if (options.batch) return submitBatch(job, main, options.solo ? [pair, solo] : [pair]);
  const { fallback_model } = board.settings.llm;
  const fallback = fallback_model
    ? await chooseModel(board.settings, { model: fallback_model, models: options.models })
    : undefined;
  await readWithModel(job, { main, fallback }, pair);
  if (options.solo) await readWithModel(job, { main, fallback }, solo);
  else if (options.solo === undefined && job.result.failed === 0 && hasStoppedGrowing(board)) {
    await readWithModel(job, { main, fallback }, solo, () => job.result.candidates > 0);
  }
}

async function work(job: Extraction, model: LanguageModel | undefined): Promise<void> {
  const { ticket, reply, solo, batch } = job.options;
  if (job.result.extractor === "agent") {
    if (ticket !== undefined || reply !== undefined) takeBack(job, ticket, reply);
    if (job.options.handOff && !handOff(job, planFor(job, "pair")) && solo) handOff(job, planFor(job, "solo"));
  } else if (model) {
    await collectBatches(job);
    await read(job, model);
  } else if (batch) {
    throw new CorkboardError("invalid_input", "Batches need a Claude model and ANTHROPIC_API_KEY.");
  } else {
    await extractLeads(job);
  }
}

/** A cap, a failing model or Esc ends the work cleanly: the result says why, and what is left. */
function noteStop(job: Extraction, error: unknown): void {
  if (job.options.signal?.aborted) return;
  if (!(error instanceof CorkboardError) || !["budget_exceeded", "model_failed"].includes(error.code)) throw error;
  job.result.stopped = { code: error.code, message: error.message };
}

function finish({ board, budget, options, result }: Extraction): ExtractResult {
  if (options.signal?.aborted) result.stopped = { code: "cancelled", message: "Cancelled. What was finished is kept." };
  const { extractor, passages, memos, candidates, refused, failed, withheld, stopped } = result;
  if (!options.estimate && (passages + failed + withheld > 0 || stopped)) {
    const detail = { extractor, passages, memos, candidates, refused, failed, withheld, usd: budget.spent.usd };
    logRun(board, { step: "extract", action: "round", detail, error: stopped?.message });
  }
  return {
    ...result,
    batches: countOpenBatches(board),
    left: readCounter(board.db, "passagesUnread") + readCounter(board.db, "passagesScanned"),
    soloLeft: readCounter(board.db, "soloPassages"),
    spentUsd: budget.spent.usd,
    unpricedTokens: budget.spent.tokens,
  };
}

/**
 * Reads the passages that nothing has read, and stores the memos and candidates in them. It uses Claude if there is a
 * key, and otherwise makes co-mention leads.
 */
export async function extractMemos(board: Corkboard, options: ExtractOptions = {}): Promise<ExtractResult> {
  validate(LibraryArguments, options, "An option of extractMemos");
  const byAgent = options.handOff || options.ticket !== undefined || options.reply !== undefined;
  const model = byAgent ? undefined : await chooseModel(board.settings, options);
  const job = startExtraction(board, options, byAgent ? "agent" : (model?.id ?? CO_MENTION));
  try {
    await refreshIndex(board, options);
    await (options.estimate ? estimate(job, model) : work(job, model));
  } catch (error) {
    noteStop(job, error);
  } finally {
    if (job.leases.size > 0) {
      board.db.write(() => {
        for (const lease of job.leases) releaseLease(board, lease);
      });
    }
  }
  return finish(job);
}
