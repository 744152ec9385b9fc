import { setImmediate as nextTurn } from "node:timers/promises";
import type { Section } from "../board/extraction/pending.ts";
import { logRun } from "../board/runs.ts";
import { CorkboardError, codeOf } from "../errors.ts";
import { askModel } from "../models/ask.ts";
import type { LanguageModel, ModelReply, ModelRequest } from "../models/model.ts";
import { Throttle } from "../models/throttle.ts";
import { dollars, plural } from "../text/printable.ts";
import { type CheckedReply, checkReply } from "./check-reply.ts";
import type { Extraction } from "./extraction.ts";
import { charsIn, halve, isWorthShrinking, packs } from "./packs.ts";
import { type ReadingPlan, sectionsToRead, sourcesToRead } from "./plan.ts";
import { type Prompt, promptFor, requestFor } from "./prompt.ts";
import { storeFailure, storeReply } from "./store-reply.ts";

// A request whose reply is cut off is halved at most this many times, which limits what one bad text can cost.
const MAX_SPLITS = 3;

interface Models {
  main: LanguageModel;
  /** For replies that fail the checks. */
  fallback?: LanguageModel;
}

interface Run {
  extraction: Extraction;
  models: Models;
  throttle: Throttle;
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
  { extraction, throttle }: Run,
  model: LanguageModel,
  prompt: Prompt,
  request: ModelRequest,
): Promise<Answer> {
  const reply = await askModel(extraction.board, model, request, {
    step: "extract",
    budget: extraction.budget,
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
  let first: Answer;
  try {
    first = await answer(run, run.models.main, prompt, request);
  } catch (error) {
    if (codeOf(error) === "budget_exceeded" && halves && isWorthShrinking(sections)) return readHalves(splits);
    throw error;
  }
  const { model, stop, checked } = await secondTry(run, prompt, request, first);
  if (stop !== "done" && halves && splits < MAX_SPLITS) return readHalves(splits + 1);
  // Recorded under the main model even if the fallback answered, so that the main model does not read it again.
  const reader = { extractor: run.models.main.id, schemaHash: extraction.schemaHash };
  if (typeof checked === "string") storeFailure(extraction, sections, checked, reader);
  else storeReply(extraction, sections, checked, { ...reader, answeredBy: model.id });
}

/** Reads a plan's passages concurrently, until none is left or `isEnough` returns true. Throws the first error. */
export async function readWithModel(
  extraction: Extraction,
  models: Models,
  plan: ReadingPlan,
  isEnough = (): boolean => false,
): Promise<void> {
  const { concurrency } = extraction.board.settings.llm;
  const { signal, onProgress } = extraction.options;
  const run = { extraction, models, throttle: new Throttle(concurrency) };
  const fodderIds = sourcesToRead(extraction, plan);
  const indexes = new Map(fodderIds.map((fodderId, index) => [fodderId, index]));
  const queue = packs(sectionsToRead(extraction, plan, fodderIds), extraction.maxTokens);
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
      await readPack(run, sections, 0);
      await nextTurn();
    }
  };
  // Requests in flight are paid for, so each is left to finish and be stored before any error is passed on.
  await Promise.all(Array.from({ length: concurrency }, () => work().catch((error: unknown) => errors.push(error))));
  if (errors.length > 0) throw errors[0];
}
