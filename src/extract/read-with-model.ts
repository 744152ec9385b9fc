import { setImmediate as nextTurn } from "node:timers/promises";
import type { Section } from "../board/extraction/pending.ts";
import { addNotice } from "../board/notices.ts";
import { logRun } from "../board/runs.ts";
import { CorkboardError, codeOf } from "../errors.ts";
import { askModel } from "../models/ask.ts";
import { AllowanceSpent } from "../models/gate.ts";
import { concurrencyFor, mayReadPrivate } from "../models/local.ts";
import { type LanguageModel, ModelError, type ModelReply, type ModelRequest } from "../models/model.ts";
import { Throttle } from "../models/throttle.ts";
import { dollars, plural } from "../text/printable.ts";
import { allowanceFor } from "./allowance.ts";
import { type CheckedReply, checkReply } from "./check-reply.ts";
import type { Extraction } from "./extraction.ts";
import { charsIn, halve, isWorthShrinking, packsFor } from "./packs.ts";
import { type ReadingPlan, sectionsToRead, sourcesToRead } from "./plan.ts";
import { type Prompt, promptFor, requestFor } from "./prompt.ts";
import { storeFailure, storeReply } from "./store-reply.ts";

// A request whose reply is cut off is halved at most this many times, which limits what one bad text can cost.
const MAX_SPLITS = 3;
// A message of one sentence that is longer than this is itself the reason that a request does not fit.
const ORDINARY_MESSAGE_CHARS = 1000;
const OVER_ALLOWANCE =
  "Its replies were cut off or lost, and more tries would cost more than the estimate's limit. Raise maxTokens or lower llm.effort, then pass retryFailed.";

interface Models {
  main: LanguageModel;
  /** For replies that fail the checks. */
  fallback?: LanguageModel;
}

interface Run {
  extraction: Extraction;
  models: Models;
  throttle: Throttle;
  /** What is left to spend on the current request's passages. */
  allowance: { usd: number };
}

interface Answer {
  model: LanguageModel;
  stop: ModelReply["stop"];
  checked: CheckedReply | string;
}

/** The shortest reply worth paying for: less would only be cut off. */
export function minTokensFor(sections: Section[]): number {
  return Math.max(512, Math.ceil(charsIn(sections) / 6));
}

async function answer(
  { extraction, throttle, allowance }: Run,
  model: LanguageModel,
  prompt: Prompt,
  request: ModelRequest,
): Promise<Answer> {
  const reply = await askModel(extraction.board, model, request, {
    step: "extract",
    budget: extraction.budget,
    allowance,
    signal: extraction.options.signal,
    minTokens: minTokensFor(prompt.documents.flatMap(({ sections }) => sections)),
    isUsable: (text) => typeof checkReply(extraction, prompt, text) !== "string",
    throttle,
  });
  extraction.result[reply.cached ? "cachedCalls" : "calls"]++;
  const unfinished = { done: undefined, cut_off: "The reply was cut off.", refused: "The model declined to answer." }[
    reply.stop
  ];
  return { model, stop: reply.stop, checked: unfinished ?? checkReply(extraction, prompt, reply.text) };
}

/** What to tell the model on a second try, if one is worth its cost. */
function retryFeedback({ checked }: Answer, hasFallback: boolean): string | undefined {
  if (typeof checked === "string") return checked;
  if (checked.refusals.length <= (hasFallback ? 0 : checked.statements.length)) return undefined;
  return checked.refusals
    .slice(0, 10)
    .map(({ message }) => message)
    .join(" ");
}

async function secondTry(run: Run, prompt: Prompt, request: ModelRequest, first: Answer): Promise<Answer> {
  const { main, fallback } = run.models;
  const feedback = first.stop === "done" ? retryFeedback(first, fallback !== undefined) : undefined;
  if (feedback === undefined) return first;
  const subject = prompt.sentences[0]?.section.fodderId;
  logRun(run.extraction.board, { step: "extract", action: "retry", status: "refused", subject, error: feedback });
  const user = `${request.user}\n\nAn earlier answer to this was refused. ${feedback} Answer again, in full.`;
  const second = await answer(run, fallback ?? main, prompt, { ...request, user }).catch((error: unknown) => {
    // The first reply is already paid for, so keep its valid memos if the retry fails.
    if (typeof first.checked === "string" || !(error instanceof CorkboardError)) throw error;
    return first;
  });
  if (fallback && second !== first)
    addNotice(run.extraction.board, `${fallback.id} read again where a reply failed the checks.`);
  const validMemos = ({ checked }: Answer): number => (typeof checked === "string" ? -1 : checked.statements.length);
  return validMemos(second) >= validMemos(first) ? second : first;
}

async function readPack(run: Run, sections: Section[], splits: number): Promise<void> {
  const { extraction } = run;
  const halves = halve(sections);
  const readHalves = async (splitsSoFar: number): Promise<void> => {
    for (const half of halves ?? []) await readPack(run, half, splitsSoFar);
  };
  const prompt = promptFor(extraction, sections);
  const request = requestFor(extraction, prompt);
  // Recorded under the main model even if the fallback answered, so that the main model does not read it again.
  const reader = { extractor: run.models.main.id, schemaHash: extraction.schemaHash };
  let best: Answer;
  try {
    best = await secondTry(run, prompt, request, await answer(run, run.models.main, prompt, request));
  } catch (error) {
    if (error instanceof AllowanceSpent) return storeFailure(extraction, sections, OVER_ALLOWANCE, reader);
    if (codeOf(error) === "budget_exceeded" && halves && isWorthShrinking(sections)) return readHalves(splits);
    if (!(error instanceof ModelError) || error.kind !== "too_long") throw error;
    if (halves) return readHalves(splits);
    if (request.user.length > ORDINARY_MESSAGE_CHARS) return storeFailure(extraction, sections, error.message, reader);
    // No other passage would fit either, so none is set aside.
    throw new ModelError(
      "rejected",
      `${error.message} Even one short sentence does not fit: give it a larger context.`,
    );
  }
  const { model, stop, checked } = best;
  if (stop !== "done" && halves && splits < MAX_SPLITS) return readHalves(splits + 1);
  if (typeof checked === "string") storeFailure(extraction, sections, checked, reader);
  else storeReply(extraction, sections, checked, { ...reader, answeredBy: model.id });
}

/** Reads a plan's passages concurrently, until none is left or `isEnough` returns true. Throws the first error. */
export async function readWithModel(
  extraction: Extraction,
  { main, fallback }: Models,
  plan: ReadingPlan,
  isEnough = (): boolean => false,
): Promise<void> {
  const { board } = extraction;
  const concurrency = concurrencyFor(board.settings, main);
  // Leave to read private material is given to one endpoint, and does not extend to its fallback.
  const models = {
    main,
    fallback: plan.includePrivate && !mayReadPrivate(board.settings, fallback) ? undefined : fallback,
  };
  const { signal, onProgress } = extraction.options;
  const throttle = new Throttle(concurrency);
  // What one request leaves of its allowance passes to the next, so a rare dense text can be split further.
  let unspentUsd = 0;
  const fodderIds = sourcesToRead(extraction, plan);
  const indexes = new Map(fodderIds.map((fodderId, index) => [fodderId, index]));
  const queue = packsFor(extraction, main, sectionsToRead(extraction, plan, fodderIds));
  const errors: unknown[] = [];
  const work = async (): Promise<void> => {
    while (errors.length === 0 && !signal?.aborted && !isEnough()) {
      const { value: sections } = queue.next() as IteratorResult<Section[], undefined>;
      if (!sections) return;
      const { passages, memos } = extraction.result;
      const message = `sources; ${plural(passages, "passage")} read, ${plural(memos, "memo")}, ${dollars(extraction.budget.spent.usd)}`;
      onProgress?.({
        step: "extract",
        done: indexes.get(sections[0]?.fodderId ?? "") ?? 0,
        total: fodderIds.length,
        message,
      });
      const request = requestFor(extraction, promptFor(extraction, sections));
      const allowance = { usd: allowanceFor(board, models, request) + unspentUsd };
      unspentUsd = 0;
      await readPack({ extraction, models, throttle, allowance }, sections, 0);
      unspentUsd += allowance.usd;
      await nextTurn();
    }
  };
  // Requests in flight are paid for, so each is left to finish and be stored before any error is passed on.
  await Promise.all(Array.from({ length: concurrency }, () => work().catch((error: unknown) => errors.push(error))));
  if (errors.length > 0) throw errors[0];
}
