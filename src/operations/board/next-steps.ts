import { z } from "zod";
import { remainingOnBoard } from "../../board/budget.ts";
import type { Corkboard } from "../../board/corkboard.ts";
import { readCounter } from "../../board/info.ts";
import { latestRuns } from "../../board/runs.ts";
import { dollars, plural } from "../../text/printable.ts";
import { QUEUES } from "../queues.ts";
import type { Coverage } from "./coverage.ts";

const ROUNDS_SHOWN = 3;
// Too little for the smallest request that extraction makes.
const MIN_USEFUL_USD = 0.02;

const SearchRound = z.object({ searches: z.int(), newSources: z.int() });
const ExtractRound = z.object({ passages: z.int(), memos: z.int(), candidates: z.int(), usd: z.number() });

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

function loopSteps(board: Corkboard, queues: Coverage["queues"], recent: Advice["recent"], hasModel: boolean): Step[] {
  const waiting = (name: string): number => queues[name] ?? 0;
  const canPay = remainingOnBoard(board).usd >= MIN_USEFUL_USD;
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
  if (remainingOnBoard(board).usd < MIN_USEFUL_USD)
    return "the board's cap is spent, and only the user can raise budget.max_usd";
  if (hasLowYield(recent.extract.map((round) => ({ tried: round.passages, found: round.memos + round.candidates })))) {
    return "the last two rounds of extraction found little";
  }
  const needsModel =
    !hasModel && (queues.passagesAwaitingModel ?? 0) > 0 && readCounter(board.db, "passagesUnread") === 0;
  return needsModel
    ? "the leads are taken, and claims need a model: set ANTHROPIC_API_KEY, use pi, or extract with a hand-off"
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

/** What is worth doing next, and whether it is time to stop. */
export function adviceFor(board: Corkboard, { nodes, queues }: Coverage, hasModel: boolean): Advice {
  const recent = recentRounds(board);
  if (nodes === 0) return { recent, steps: [{ step: "add", why: "the board has no names yet" }] };
  const steps = loopSteps(board, queues, recent, hasModel);
  const decisions = QUEUES.filter(({ name }) => !LOOP_QUEUES.includes(name) && (queues[name] ?? 0) > 0);
  const stop =
    reasonToStop(board, queues, recent, hasModel) ??
    (steps.length === 0 ? "nothing that is left would add much" : undefined);
  return {
    recent,
    steps: [
      ...steps,
      ...decisions.map(({ name }) => ({ step: `triage ${name}`, why: `${queues[name]} for a person to look at` })),
      ...(stop ? [{ step: steps.length > 0 ? "or stop" : "stop", why: stop }] : []),
    ],
  };
}

export function renderAdvice({ recent, steps }: Advice): string {
  const searches = recent.search.map(
    ({ searches, newSources }) => `${plural(newSources, "source")} from ${plural(searches, "search", "searches")}`,
  );
  const readings = recent.extract.map(
    ({ memos, passages, usd }) => `${plural(memos, "memo")} from ${plural(passages, "passage")} (${dollars(usd)})`,
  );
  return [
    ...(searches.length > 0 ? [`Last searches: ${searches.join("; ")}.`] : []),
    ...(readings.length > 0 ? [`Last extractions: ${readings.join("; ")}.`] : []),
    "Next:",
    ...steps.map(({ step, why }) => `  ${step}: ${why}`),
  ].join("\n");
}
