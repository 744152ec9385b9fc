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

// A request is halved at most this often after replies that were cut off, which bounds what one bad text can cost.
const MOST_SPLITS = 3;

interface Models {
  main: LanguageModel;
  /** For replies that fail the checks. */
  fallback?: LanguageModel;
}

interface Run {
  job: Extraction;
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
  { job, throttle }: Run,
  model: LanguageModel,
  prompt: Prompt,
  request: ModelRequest,
): Promise<Answer> {
  const reply = await askModel(job.board, model, request, {
    step: "extract",
    budget: job.budget,
    signal: job.options.signal,
    minTokens: minTokensFor(prompt.documents.flatMap(({ sections }) => sections)),
    isUsable: (text) => typeof checkReply(job, prompt, text) !== "string",
    throttle,
  });
  job.result[reply.cached ? "cachedCalls" : "calls"]++;
  const unfinished = { done: undefined, cut_off: "The reply was cut off.", refused: "The model declined to answer." }[
    reply.stop
  ];
  return { model, stop: reply.stop, checked: unfinished ?? checkReply(job, prompt, reply.text) };
}

/** What to tell the model on a second try, if one is worth its cost. */
function complaintAbout({ checked }: Answer, hasFallback: boolean): string | undefined {
  if (typeof checked === "string") return checked;
  if (checked.refusals.length <= (hasFallback ? 0 : checked.statements.length)) return undefined;
  return checked.refusals
    .slice(0, 10)
    .map(({ message }) => message)
    .join(" ");
}

async function secondTry(run: Run, prompt: Prompt, request: ModelRequest, first: Answer): Promise<Answer> {
  const { main, fallback } = run.models;
  const complaint = first.stop === "done" ? complaintAbout(first, fallback !== undefined) : undefined;
  if (complaint === undefined) return first;
  const subject = prompt.sentences[0]?.section.fodderId;
  logRun(run.job.board, { step: "extract", action: "retry", status: "refused", subject, error: complaint });
  const user = `${request.user}\n\nAn earlier answer to this was refused. ${complaint} Answer again, in full.`;
  const second = await answer(run, fallback ?? main, prompt, { ...request, user }).catch((error: unknown) => {
    // What the first reply got right has been paid for.
    if (typeof first.checked === "string" || !(error instanceof CorkboardError)) throw error;
    return first;
  });
  const worth = ({ checked }: Answer): number => (typeof checked === "string" ? -1 : checked.statements.length);
  return worth(second) >= worth(first) ? second : first;
}

async function readPack(run: Run, sections: Section[], splits: number): Promise<void> {
  const { job } = run;
  const halves = halve(sections);
  const readHalves = async (splitsSoFar: number): Promise<void> => {
    for (const half of halves ?? []) await readPack(run, half, splitsSoFar);
  };
  const prompt = promptFor(job, sections);
  const request = requestFor(job, prompt);
  let first: Answer;
  try {
    first = await answer(run, run.models.main, prompt, request);
  } catch (error) {
    if (codeOf(error) === "budget_exceeded" && halves && isWorthShrinking(sections)) return readHalves(splits);
    throw error;
  }
  const { model, stop, checked } = await secondTry(run, prompt, request, first);
  if (stop !== "done" && halves && splits < MOST_SPLITS) return readHalves(splits + 1);
  // The reading goes under the model that was asked for, so that it is not asked again.
  const reader = { extractor: run.models.main.id, schemaHash: job.schemaHash };
  if (typeof checked === "string") storeFailure(job, sections, checked, reader);
  else storeReply(job, sections, checked, { ...reader, answeredBy: model.id });
}

/** Reads a plan's passages, several requests at once, until they run out or `isEnough` says so. Throws what stopped it. */
export async function readWithModel(
  job: Extraction,
  models: Models,
  plan: ReadingPlan,
  isEnough = (): boolean => false,
): Promise<void> {
  const { concurrency } = job.board.settings.llm;
  const { signal, onProgress } = job.options;
  const run = { job, models, throttle: new Throttle(concurrency) };
  const fodderIds = sourcesToRead(job, plan);
  const places = new Map(fodderIds.map((fodderId, place) => [fodderId, place]));
  const queue = packs(sectionsToRead(job, plan, fodderIds), job.maxTokens);
  const errors: unknown[] = [];
  const work = async (): Promise<void> => {
    while (errors.length === 0 && !signal?.aborted && !isEnough()) {
      const { value: sections } = queue.next() as IteratorResult<Section[], undefined>;
      if (!sections) return;
      const { passages, memos } = job.result;
      const message = `sources; ${plural(passages, "passage")} read, ${plural(memos, "memo")}, ${dollars(job.budget.spent.usd)}`;
      onProgress?.({
        step: "extract",
        done: places.get(sections[0]?.fodderId ?? "") ?? 0,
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
