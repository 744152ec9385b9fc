import { CO_MENTION } from "../../board/readings.ts";
import type { CostEstimate, ExtractResult } from "../../extract/result.ts";
import { dollars, oneLine, plural } from "../../text/printable.ts";
import { type CitedMemo, renderMemo } from "../memo-text.ts";

const REFUSALS_SHOWN = 5;

type Line = string | false | undefined;

export function joined(lines: Line[], separator = "\n"): string {
  return lines.filter(Boolean).join(separator);
}

export function renderCost({ calls, inputTokens, outputTokens, usd, worstCaseUsd }: CostEstimate): string {
  if (calls === 0) return "nothing to send";
  const cost =
    usd === undefined ? "on a subscription" : `about ${dollars(usd)}, at most ${dollars(worstCaseUsd ?? usd)}`;
  return `${plural(calls, "call")}, about ${plural(inputTokens, "token")} in and ${outputTokens.toLocaleString("en-US")} out, ${cost}`;
}

function renderEstimate(
  { estimate, extractor, candidates }: ExtractResult & Required<Pick<ExtractResult, "estimate">>,
  wasAsked?: boolean,
): string {
  return joined([
    extractor === CO_MENTION && "No model is set up, so extract would make co-mention leads, free. With a key:",
    `Estimate for ${estimate.model}: ${renderCost(estimate)}.`,
    wasAsked &&
      `Passages about one node alone, read too with solo or when nothing else is left: ${renderCost(estimate.solo)}.`,
    "Nothing was spent.",
    !wasAsked &&
      `The board has no nodes, so that is the price of reading every source whole. Run extract again to do so. It costs less to promote some names first: ${plural(candidates, "new candidate")} found, free.`,
  ]);
}

/** A caller who has just answered a hand-off has the instructions already. */
export function renderHandOff(
  step: string,
  handOff: NonNullable<ExtractResult["handOff"]>,
  input: { ticket?: string },
): string {
  const { ticket, instructions, passages, replySchema } = handOff;
  const rules =
    input.ticket === undefined
      ? [instructions, `The reply's JSON Schema: ${JSON.stringify(replySchema)}`]
      : ["The instructions are as before. A hand-off with no ticket repeats them."];
  const answer = `Answer by calling ${step} with ticket="${ticket}" and reply. Add handOff to get the next ones too.`;
  return [...rules, passages, answer].join("\n\n");
}

export function renderSpent(
  result: Pick<ExtractResult, "spentUsd" | "unpricedTokens" | "calls" | "cachedCalls">,
): string {
  const cost = [
    (result.spentUsd > 0 || result.unpricedTokens === 0) && dollars(result.spentUsd),
    result.unpricedTokens > 0 && `${plural(result.unpricedTokens, "token")} on a subscription`,
  ];
  const calls = result.calls + result.cachedCalls > 0 ? ` for ${plural(result.calls, "call")}` : "";
  const cached = result.cachedCalls > 0 ? ` (${result.cachedCalls} more from the cache)` : "";
  return `Cost: ${joined(cost, " and ")}${calls}${cached}.`;
}

function renderWork(result: ExtractResult): string {
  const byCoMention = result.extractor === CO_MENTION;
  const refusals = Object.entries(result.refusals).map(([reason, count]) => `${count} ${reason.replaceAll("_", " ")}`);
  const found = [
    plural(result.memos, byCoMention ? "new lead" : "new memo"),
    result.evidenceAdded > 0 && `more evidence ${plural(result.evidenceAdded, "time")}`,
    result.held > 0 && `${plural(result.held, "claim")} held for candidates`,
    (!byCoMention || result.candidates > 0) && plural(result.candidates, "new candidate"),
  ];
  return joined([
    result.passages > 0 &&
      `Read ${plural(result.passages, "passage")} with ${result.extractor}: ${joined(found, ", ")}.`,
    result.passages === 0 &&
      result.candidates > 0 &&
      `Found ${plural(result.candidates, "new candidate")}. \`triage unpromotedCandidates\` ranks them, and \`promote\` puts them on the board.`,
    byCoMention && result.passages > 0 && "A lead is not a claim: it says only that two names occur together.",
    result.refused > 0 && `Refused ${plural(result.refused, "memo")}: ${refusals.join(", ")}. \`runs tail\` has each.`,
    ...result.refusedMemos.slice(0, REFUSALS_SHOWN).map(({ message }) => `  ${oneLine(message, 300)}`),
    result.candidatesRefused > 0 &&
      `Refused ${plural(result.candidatesRefused, "proposed name")} not found in the text.`,
    result.failed > 0 && `No usable reply for ${plural(result.failed, "passage")}. \`runs tail\` says why.`,
    result.withheld > 0 && `Kept private text or names from the model in ${plural(result.withheld, "passage")}.`,
    result.busy > 0 && `Another call is reading ${plural(result.busy, "source")}.`,
    result.batches > 0 &&
      `${plural(result.batches, "batch", "batches")} at work. Run extract later to collect the answers.`,
    result.stopped?.message,
  ]);
}

function renderFooter(result: ExtractResult): string {
  const needsModel = result.extractor === CO_MENTION && result.left > 0;
  return joined(
    [
      `Left: ${plural(result.left, "passage")} waiting for a model${needsModel ? " (set ANTHROPIC_API_KEY or llm.base_url, use pi, or read them yourself with a hand-off)" : ""}`,
      result.soloLeft > 0 && `, and ${result.soloLeft.toLocaleString("en-US")} about one node alone (solo)`,
      result.passages === 0 && `. Reader: ${result.extractor}`,
      `. ${renderSpent(result)}`,
    ],
    "",
  );
}

export function renderExtraction(
  result: ExtractResult & { examples: CitedMemo[] },
  input: { estimate?: boolean; ticket?: string },
): string {
  if (result.estimate) return renderEstimate({ ...result, estimate: result.estimate }, input.estimate);
  if (result.handOff) return joined([renderWork(result), renderHandOff("extract", result.handOff, input)], "\n\n");
  const summary = `${renderWork(result) || "Nothing new to read."}\n${renderFooter(result)}`;
  return [...result.examples.map((memo) => renderMemo(memo, 1)), summary].join("\n\n");
}
