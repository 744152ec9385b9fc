import { z } from "zod";
import { CorkboardError } from "../../errors.ts";
import { nativeHelp } from "../../search/native/describe.ts";
import { SearchPairsResult } from "../../search/pairs/result.ts";
import { searchPairs, searchPairsFields } from "../../search/pairs/search-pairs.ts";
import { maxUsdField } from "../fields.ts";
import { type Context, defineOperation } from "../operation.ts";
import {
  FreeSearchOutput,
  freeSearchFailed,
  freeSearchFields,
  renderFreeSearch,
  runFreeSearch,
} from "../web/free-search.ts";
import { renderRound } from "./round-text.ts";

const Input = z.strictObject({ ...searchPairsFields, maxUsd: maxUsdField, ...freeSearchFields });
type Input = z.infer<typeof Input>;

function refuse(input: Input, fields: (keyof Input)[], problem: string): void {
  const field = fields.find((name) => input[name] !== undefined && input[name] !== false);
  if (field) throw new CorkboardError("invalid_input", `\`${field}\` ${problem}.`);
}

async function searchForBoard(context: Context, input: Input): Promise<SearchPairsResult> {
  refuse(input, ["session", "prefetch"], "goes with `queries`");
  const board = await context.optionalBoard();
  if (!board) {
    const advice = "Search the web with `queries` (--query), name a board, or start one with `corkboard init DIR`";
    throw new CorkboardError("no_board", `There is no board here, and so no search queue. ${advice}.`);
  }
  const { signal, onProgress, includePrivate } = context;
  const { queries: _queries, session: _session, prefetch: _prefetch, ...options } = input;
  return searchPairs(board, { ...options, signal, onProgress, includePrivate });
}

export const search = defineOperation({
  name: "search",
  summary: "Work the board's search queue or search for given pairs; with queries, search the web for those.",
  group: "loop",
  tool: "search",
  input: Input,
  output: z.union([FreeSearchOutput, SearchPairsResult]),
  cli: {
    flags: {
      queries: "query",
      pairs: "pair",
      nodeIds: "node",
      providers: "provider",
      domains: "domain",
      excludeDomains: "exclude-domain",
    },
  },
  moreHelp: () => nativeHelp("search"),
  async run(context, input) {
    if (!input.queries) return searchForBoard(context, input);
    refuse(
      input,
      ["pairs", "nodeIds", "focus", "all", "acceptNSquared"],
      "is for the queue: give it without `queries`",
    );
    return runFreeSearch(context, input);
  },
  render: (output) => ("results" in output ? renderFreeSearch(output) : renderRound(output)),
  failed(output) {
    return "results" in output ? freeSearchFailed(output) : output.searches.length === 0 && output.failed.length > 0;
  },
});
