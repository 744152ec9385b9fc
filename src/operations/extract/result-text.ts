import { CO_MENTION } from "../../board/readings.ts";
import type { CostEstimate, ExtractResult } from "../../extract/result.ts";
import { dollars, plural } from "../../text/printable.ts";
import { type CitedMemo, renderMemo } from "../memo-text.ts";

type Line = string | false | undefined;

function joined(lines: Line[], separator = "\n"): string {
  return lines.filter(Boolean).join(separator);
}

function renderCost({ calls, inputTokens, outputTokens, usd, worstCaseUsd }: CostEstimate): string {
  if (calls === 0) return "nothing to send";
  const cost =
    usd === undefined ? "at an unknown price" : `about ${dollars(usd)}, at most ${dollars(worstCaseUsd ?? usd)}`;
  return `${plural(calls, "call")}, about ${plural(inputTokens, "token")} in and ${outputTokens.toLocaleString("en-US")} out, ${cost}`;
}

function renderEstimate(estimate: NonNullable<ExtractResult["estimate"]>, extractor: string): string {
  return joined([
    extractor === CO_MENTION && "No model is set up, so extract would make co-mention leads, free. With a key:",
    `Estimate for ${estimate.model}: ${renderCost(estimate)}.`,
    `Passages about one node alone (solo), apart: ${renderCost(estimate.solo)}.`,
    "Nothing was spent.",
  ]);
}

function renderHandOff({ ticket, instructions, passages, replySchema }: NonNullable<ExtractResult["handOff"]>): string {
  const answer = `Answer by calling extract with ticket="${ticket}" and reply. Add handOff to get the next passages too.`;
  return [instructions, `The reply's JSON Schema: ${JSON.stringify(replySchema)}`, passages, answer].join("\n\n");
}

function renderWork(result: ExtractResult): string {
  const byCoMention = result.extractor === CO_MENTION;
  const refusals = Object.entries(result.refusals).map(([reason, count]) => `${count} ${reason.replaceAll("_", " ")}`);
  const found = [
    plural(result.memos, byCoMention ? "new lead" : "new memo"),
    result.evidenceAdded > 0 && `more evidence ${plural(result.evidenceAdded, "time")}`,
    !byCoMention && plural(result.candidates, "new candidate"),
  ];
  return joined([
    result.passages > 0 &&
      `Read ${plural(result.passages, "passage")} with ${result.extractor}: ${joined(found, ", ")}.`,
    byCoMention && result.passages > 0 && "A lead is not a claim: it says only that two names occur together.",
    result.refused > 0 && `Refused ${plural(result.refused, "memo")}: ${refusals.join(", ")}. \`runs tail\` has each.`,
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
  const cost = [
    (result.spentUsd > 0 || result.unpricedTokens === 0) && dollars(result.spentUsd),
    result.unpricedTokens > 0 && `${plural(result.unpricedTokens, "token")} at an unknown price`,
  ];
  return joined(
    [
      `Left: ${plural(result.left, "passage")} waiting for a model${needsModel ? " (set ANTHROPIC_API_KEY, use pi, or read them yourself with a hand-off)" : ""}`,
      result.soloLeft > 0 && `, and ${result.soloLeft.toLocaleString("en-US")} about one node alone (solo)`,
      `. Cost: ${joined(cost, " and ")}`,
      result.calls + result.cachedCalls > 0 && ` for ${plural(result.calls, "call")}`,
      result.cachedCalls > 0 && ` (${result.cachedCalls} more from the cache)`,
      ".",
    ],
    "",
  );
}

export function renderExtraction(result: ExtractResult & { examples: CitedMemo[] }): string {
  if (result.estimate) return renderEstimate(result.estimate, result.extractor);
  if (result.handOff) return joined([renderWork(result), renderHandOff(result.handOff)], "\n\n");
  const summary = `${renderWork(result) || "Nothing new to read."}\n${renderFooter(result)}`;
  return [...result.examples.map((memo) => renderMemo(memo, 1)), summary].join("\n\n");
}
