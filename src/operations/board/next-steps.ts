import { z } from "zod";
import { remainingOnBoard } from "../../board/budget.ts";
import { countUnchecked } from "../../board/claims/checks.ts";
import type { Corkboard } from "../../board/corkboard.ts";
import { readForListedOnly } from "../../board/extraction/queues.ts";
import { hasJustFailed } from "../../board/failed-steps.ts";
import { readCounter } from "../../board/info.ts";
import { latestRuns } from "../../board/runs.ts";
import { DEFAULT_MODEL } from "../../config/sections/board.ts";
import { roughCost } from "../../extract/estimate.ts";
import { claudeFacts } from "../../models/claude.ts";
import { isLocalAddress } from "../../models/local.ts";
import { dollars, plural } from "../../text/printable.ts";
import { QUEUES } from "../queues.ts";
import type { Coverage } from "./coverage.ts";

const ROUNDS_SHOWN = 3;
// Too little for the smallest request that extraction makes.
const MIN_USEFUL_USD = 0.02;

const SearchRound = z.object({ searches: z.int(), newSources: z.int() });
const ExtractRound = z.object({
  passages: z.int(),
  memos: z.int(),
  held: z.int().default(0),
  candidates: z.int(),
  usd: z.number(),
});

export const Advice = z.object({
  recent: z
    .object({ search: z.array(SearchRound), extract: z.array(ExtractRound) })
    .describe("The yield of the last rounds, oldest first."),
  steps: z.array(z.object({ step: z.string(), why: z.string() })).describe("What is worth doing, best first."),
});
export type Advice = z.infer<typeof Advice>;
type Step = Advice["steps"][number];

function recentRounds(board: Corkboard): Advice["recent"] {
  const runs = latestRuns(board, { limit: 40, action: "round" });
  const ofStep = <Round>(step: string, schema: z.ZodType<Round>): Round[] =>
    runs.flatMap((run) => (run.step === step && schema.safeParse(run.detail).data) || []);
  return {
    search: ofStep("search", SearchRound)
      .filter(({ searches }) => searches > 0)
      .slice(-ROUNDS_SHOWN),
    extract: ofStep("extract", ExtractRound)
      .filter(({ passages }) => passages > 0)
      .slice(-ROUNDS_SHOWN),
  };
}

/** Whether the last two rounds each yielded fewer than one result per ten attempts. */
function hasLowYield(rounds: { tried: number; found: number }[]): boolean {
  return rounds.length >= 2 && rounds.slice(-2).every(({ tried, found }) => found * 10 < tried);
}

function canPayToRead(board: Corkboard): boolean {
  return remainingOnBoard(board).usd >= MIN_USEFUL_USD || isLocalAddress(board.settings.llm.base_url ?? "");
}

function loopSteps(board: Corkboard, queues: Coverage["queues"], recent: Advice["recent"], hasModel: boolean): Step[] {
  const waiting = (name: string): number => queues[name] ?? 0;
  const canPay = canPayToRead(board);
  const unread =
    hasModel && canPay ? waiting("passagesAwaitingModel") : hasModel ? 0 : readCounter(board.db, "passagesUnread");
  const isWorthSearching = !hasLowYield(
    recent.search.map((round) => ({ tried: round.searches, found: round.newSources })),
  );
  const ifAny = (count: number, step: string, why: string): Step[] => {
    return count > 0 ? [{ step, why: `${count.toLocaleString("en-US")} ${why}` }] : [];
  };
  const due = [
    ...ifAny(waiting("nodesMissingAliases"), "aliases", "with no other names yet"),
    ...ifAny(waiting("fodderUnfetched"), "scrape", "to fetch"),
    ...ifAny(unread, "extract", "to read"),
    ...ifAny(waiting("unpromotedCandidates"), "triage unpromotedCandidates", "to promote or reject"),
    ...ifAny(isWorthSearching ? waiting("pairsWithoutFodder") : 0, "search", "to search for"),
  ];
  const solo = readCounter(board.db, "soloPassages");
  const readsSolo = due.length === 0 && hasModel && canPay && solo > 0;
  return readsSolo
    ? [{ step: "extract --solo", why: `${plural(solo, "passage")} about one node may name new people` }]
    : due;
}

function reasonToStop(
  board: Corkboard,
  queues: Coverage["queues"],
  recent: Advice["recent"],
  hasModel: boolean,
): string | undefined {
  if (!canPayToRead(board)) return "the board's cap is spent, and only the user can raise budget.max_usd";
  if (
    hasLowYield(
      recent.extract.map((round) => ({ tried: round.passages, found: round.memos + round.held + round.candidates })),
    )
  ) {
    return "the last two rounds of extraction found little";
  }
  const needsModel =
    !hasModel && (queues.passagesAwaitingModel ?? 0) > 0 && readCounter(board.db, "passagesUnread") === 0;
  return needsModel
    ? "the leads are taken, and claims need a model: set ANTHROPIC_API_KEY or llm.base_url, use pi, or extract with a hand-off"
    : undefined;
}

const LOOP_QUEUES = [
  "nodesMissingAliases",
  "fodderUnfetched",
  "passagesAwaitingModel",
  "pairsWithoutMemos",
  "unpromotedCandidates",
  "pairsWithoutFodder",
];

function firstSteps({ fodder, queues }: Coverage): Step[] {
  const candidates = queues.unpromotedCandidates ?? 0;
  if (candidates > 0) {
    return [
      {
        step: "triage unpromotedCandidates",
        why: `promote the best few of ${plural(candidates, "name")} to get a graph`,
      },
    ];
  }
  const add = { step: "add", why: "the board has no names yet" };
  if (fodder === 0) return [add, { step: "ingest", why: "or start from a folder of documents, with no names" }];
  const hasText = fodder > (queues.fodderUnfetched ?? 0);
  return [
    hasText ? { step: "extract", why: "it finds the names in the sources" } : { step: "scrape", why: "to fetch" },
    add,
  ];
}

/** Readings that are never made unless someone asks. */
function optionalReadings(board: Corkboard, hasModel: boolean): Step[] {
  const unchecked = countUnchecked(board);
  const check = {
    step: hasModel ? "check" : "check --hand-off",
    why: `${plural(unchecked, "statement")} to read a second time before any report`,
  };
  const steps = unchecked > 0 && (!hasModel || canPayToRead(board)) ? [check] : [];
  const { passages, chars } = readForListedOnly(board);
  if (passages === 0) return steps;
  const model = claudeFacts(board.settings, DEFAULT_MODEL);
  const why =
    `optional: ${plural(passages, "passage")} were read for their nodes only. A new reading would add the claims about everyone ` +
    `else, for about ${dollars(roughCost(model, chars))} with ${model.id}. Add --estimate for your own model`;
  return [...steps, { step: "extract --reread", why }];
}

/** What is worth doing next, and whether it is time to stop. */
export function adviceFor(board: Corkboard, coverage: Coverage, hasModel: boolean): Advice {
  const { nodes, queues } = coverage;
  const recent = recentRounds(board);
  const due = nodes === 0 ? firstSteps(coverage) : loopSteps(board, queues, recent, hasModel);
  const commandOf = ({ step }: Step): string => step.split(" ")[0] ?? "";
  const mayWork = (step: Step): boolean => !hasJustFailed(board, commandOf(step));
  const steps = due.filter(mayWork);
  const readings = optionalReadings(board, hasModel);
  const failed = [...new Set([...due, ...readings].filter((step) => !mayWork(step)).map(commandOf))].join(" and ");
  const decisions = QUEUES.filter(({ name }) => !LOOP_QUEUES.includes(name) && (queues[name] ?? 0) > 0);
  const nothingLeft = failed ? "nothing else is left" : "nothing that is left would add much";
  const stop = reasonToStop(board, queues, recent, hasModel) ?? (steps.length === 0 ? nothingLeft : undefined);
  return {
    recent,
    steps: [
      ...steps,
      ...readings.filter(mayWork),
      ...decisions.map(({ name }) => ({ step: `triage ${name}`, why: `${queues[name]} for a person to look at` })),
      ...(failed
        ? [{ step: "runs tail", why: `${failed} failed just now, so mend the cause before trying again` }]
        : []),
      ...(stop ? [{ step: steps.length > 0 ? "or stop" : "stop", why: stop }] : []),
    ],
  };
}

export function renderAdvice({ recent, steps }: Advice): string {
  const searches = recent.search.map(
    ({ searches, newSources }) => `${plural(newSources, "source")} from ${plural(searches, "search", "searches")}`,
  );
  const readings = recent.extract.map(
    ({ memos, held, passages, usd }) =>
      `${plural(memos, "memo")}${held > 0 ? ` and ${held} held` : ""} from ${plural(passages, "passage")} (${dollars(usd)})`,
  );
  return [
    ...(searches.length > 0 ? [`Last searches: ${searches.join("; ")}.`] : []),
    ...(readings.length > 0 ? [`Last extractions: ${readings.join("; ")}.`] : []),
    "Next:",
    ...steps.map(({ step, why }) => `  ${step}: ${why}`),
  ].join("\n");
}
