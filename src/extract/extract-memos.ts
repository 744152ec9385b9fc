import type { Corkboard } from "../board/corkboard.ts";
import { countOpenBatches } from "../board/extraction/pending.ts";
import { readCounter, readInfo, writeInfo } from "../board/info.ts";
import { releaseLease } from "../board/leases.ts";
import { refreshIndex } from "../board/mention-index.ts";
import { CO_MENTION } from "../board/readings.ts";
import { logRun } from "../board/runs.ts";
import { CorkboardError } from "../errors.ts";
import { chooseModel } from "../models/choose.ts";
import { claudeFacts } from "../models/claude.ts";
import { notePrivacy, PrivacyChanged } from "../models/gate.ts";
import { mayReadPrivate } from "../models/local.ts";
import type { LanguageModel, ModelFacts } from "../models/model.ts";
import { inBatch } from "../models/prices.ts";
import { validate } from "../text/validate.ts";
import { extractLeads } from "./co-mention.ts";
import { collectBatches } from "./collect-batches.ts";
import { estimateCost } from "./estimate.ts";
import { type Extraction, startExtraction } from "./extraction.ts";
import { acceptHandOffReply, handOff } from "./hand-off.ts";
import { type ExtractOptions, LibraryArguments } from "./options.ts";
import { hasNoNodes, type ReadingPlan } from "./plan.ts";
import { readWithModel } from "./read-with-model.ts";
import type { ExtractResult } from "./result.ts";
import { hasStoppedGrowing } from "./stalled.ts";
import { submitBatch } from "./submit-batch.ts";

const SOURCES_ESTIMATED = "sources_estimated";

function planFor({ board, options }: Extraction, kind: ReadingPlan["kind"], model?: ModelFacts): ReadingPlan {
  const { settings } = board;
  const unreadBy = options.model === undefined ? undefined : model?.id;
  const includePrivate = mayReadPrivate(settings, model) && (!options.handOff || settings.privacy.show_to_agents);
  return { kind, unreadBy, includePrivate };
}

/** With no model available, prices the default one, so that users can see the cost before they get a key. */
async function estimate(extraction: Extraction, chosen: LanguageModel | undefined): Promise<void> {
  const { settings } = extraction.board;
  const facts = chosen ?? claudeFacts(settings, settings.llm.default_model);
  const model = extraction.options.batch ? inBatch(facts) : facts;
  const pair = await estimateCost(extraction, model, planFor(extraction, "pair", model));
  extraction.result.estimate = {
    model: model.id,
    ...pair,
    solo: await estimateCost(extraction, model, planFor(extraction, "solo", model)),
  };
  const { board } = extraction;
  if (hasNoNodes(board)) writeInfo(board.db, SOURCES_ESTIMATED, String(readCounter(board.db, "fodder")));
}

/**
 * With no nodes to choose passages by, every source is read whole. So a paid model starts only once the user has seen
 * the price of these sources, or has set a cap.
 */
function needsEstimateFirst({ board, options }: Extraction, model: LanguageModel): boolean {
  if (!hasNoNodes(board) || options.maxUsd !== undefined || model.localUrl) return false;
  return readCounter(board.db, "fodder") > Number(readInfo(board.db, SOURCES_ESTIMATED) ?? 0);
}

async function read(extraction: Extraction, main: LanguageModel): Promise<void> {
  const { board, options } = extraction;
  const [pair, solo] = [planFor(extraction, "pair", main), planFor(extraction, "solo", main)];
  if (options.batch) return submitBatch(extraction, main, options.solo ? [pair, solo] : [pair]);
  const { fallback_model } = board.settings.llm;
  const fallback = fallback_model
    ? await chooseModel(board.settings, { model: fallback_model, models: options.models })
    : undefined;
  await readWithModel(extraction, { main, fallback }, pair);
  if (options.solo) await readWithModel(extraction, { main, fallback }, solo);
  else if (options.solo === undefined && extraction.result.failed === 0 && hasStoppedGrowing(board)) {
    await readWithModel(extraction, { main, fallback }, solo, () => extraction.result.candidates > 0);
  }
}

/** Chooses the passages again whenever something becomes private meanwhile. */
async function readUnderCurrentPrivacy(extraction: Extraction, model: LanguageModel): Promise<void> {
  notePrivacy(extraction.board, extraction.budget);
  try {
    await read(extraction, model);
  } catch (error) {
    if (!(error instanceof PrivacyChanged)) throw error;
    await refreshIndex(extraction.board, extraction.options);
    await readUnderCurrentPrivacy(extraction, model);
  }
}

async function work(extraction: Extraction, model: LanguageModel | undefined): Promise<void> {
  const { ticket, reply, solo, batch } = extraction.options;
  if (extraction.result.extractor === "agent") {
    if (ticket !== undefined || reply !== undefined) acceptHandOffReply(extraction, ticket, reply);
    if (extraction.options.handOff && !handOff(extraction, planFor(extraction, "pair")) && solo)
      handOff(extraction, planFor(extraction, "solo"));
  } else if (model && needsEstimateFirst(extraction, model)) {
    await extractLeads(extraction);
    await estimate(extraction, model);
  } else if (model) {
    await collectBatches(extraction);
    await readUnderCurrentPrivacy(extraction, model);
  } else if (batch) {
    throw new CorkboardError("invalid_input", "Batches need a Claude model and ANTHROPIC_API_KEY.");
  } else {
    await extractLeads(extraction);
  }
}

/** A spending cap, a model failure or cancellation is not thrown: the result records why the work stopped. */
function noteStop(extraction: Extraction, error: unknown): void {
  if (extraction.options.signal?.aborted) return;
  if (!(error instanceof CorkboardError) || !["budget_exceeded", "model_failed"].includes(error.code)) throw error;
  extraction.result.stopped = { code: error.code, message: error.message };
}

function finish({ board, budget, options, result }: Extraction): ExtractResult {
  if (options.signal?.aborted) result.stopped = { code: "cancelled", message: "Cancelled. What was finished is kept." };
  const { extractor, passages, memos, held, candidates, refused, failed, withheld, stopped } = result;
  if (!options.estimate && (passages + failed + withheld > 0 || stopped)) {
    const detail = { extractor, passages, memos, held, candidates, refused, failed, withheld, usd: budget.spent.usd };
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
 * Reads unread passages and stores the memos and candidates found in them. It uses Claude if there is an API key, and
 * otherwise makes co-mention leads. Reaching a spending cap, a failed model request or cancellation keeps the finished
 * work and sets `stopped` in the result. Throws a `CorkboardError` for bad options, an unknown node or ticket, or a
 * named model that is not available.
 */
export async function extractMemos(board: Corkboard, options: ExtractOptions = {}): Promise<ExtractResult> {
  validate(LibraryArguments, options, "An option of extractMemos");
  const byAgent = options.handOff || options.ticket !== undefined || options.reply !== undefined;
  const model = byAgent ? undefined : await chooseModel(board.settings, options);
  const extraction = startExtraction(board, options, byAgent ? "agent" : (model?.id ?? CO_MENTION));
  try {
    await refreshIndex(board, options);
    await (options.estimate ? estimate(extraction, model) : work(extraction, model));
  } catch (error) {
    noteStop(extraction, error);
  } finally {
    if (extraction.leases.size > 0) {
      board.db.write(() => {
        for (const lease of extraction.leases) releaseLease(board, lease);
      });
    }
  }
  return finish(extraction);
}
