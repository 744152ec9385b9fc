// Takes one collection from its folder to a viewer, and prints the measurements as JSON. It is a process of its own,
// so that its peak memory is too. Arguments: the folder, and the steps to run (default: all).
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { refreshIndex } from "../../src/board/mention-index.ts";
import { limitHeapGrowth } from "../../src/hosts/cli/heap.ts";
import { addCandidates, addMemo, addNode, Corkboard, type NewNode, unpromotedCandidates } from "../../src/index.ts";
import { STATEMENTS_FOR_READERS } from "../../src/operations/fields.ts";
import { QUEUES } from "../../src/operations/queues.ts";
import { runOperation } from "../../src/operations/run.ts";
import { operationCalled } from "../../src/operations/table.ts";
import { bareIndex, bareInsert } from "./baselines.ts";
import type { PlannedClaim } from "./collections.ts";
import { type Cost, costOf } from "./cost.ts";
import { fillQueues } from "./fill-queues.ts";

const PAGE_SIZE = 20;
const SAMPLES = 9;

export interface Measurements {
  counts: Record<string, number>;
  steps: Record<string, Cost>;
  pages: Record<string, { cpuMs: number; items: number }>;
  peakMiB: number;
}

// As the command line does.
limitHeapGrowth();
const [folder = "", ...wanted] = process.argv.slice(2);
const boardDir = join(folder, "board");
const board = existsSync(boardDir) ? await Corkboard.open(boardDir) : await Corkboard.create(boardDir);
const pages: Measurements["pages"] = {};
const read = (name: string): string => readFileSync(join(folder, name), "utf8");
const hasNodes = existsSync(join(folder, "nodes.json"));

/** Runs a command as the command line does, with the opening of the board and the rendering of the result. */
function command(name: string, input: object = {}): Promise<Cost> {
  return costOf(async () => {
    const { failed, text } = await runOperation(operationCalled(name), input, {
      caller: "person",
      statementLimit: STATEMENTS_FOR_READERS,
      cwd: folder,
      boardDir,
    });
    if (failed) throw new Error(text);
  });
}

/** The node with most memos, and the one that it is most often named with. */
function hubs(): string[] {
  const hub =
    board.db.value<string>("SELECT node_id FROM memo_targets GROUP BY 1 ORDER BY count(*) DESC LIMIT 1") ?? "";
  const sql = "SELECT node_a, node_b FROM pairs WHERE ? IN (node_a, node_b) ORDER BY sources DESC LIMIT 1";
  const pair = Object.values(board.db.get<Record<string, string>>(sql, hub) ?? {});
  return [hub, ...pair.filter((nodeId) => nodeId !== hub)];
}

function addNodes(): Promise<Cost> {
  const nodes: NewNode[] = JSON.parse(read("nodes.json"));
  return costOf(() => {
    for (const node of nodes) addNode(board, node);
  });
}

function addMemos(): Promise<Cost> {
  const memos = read("claims.jsonl")
    .trim()
    .split("\n")
    .map((line) => {
      const { url, quote, ...claim }: PlannedClaim = JSON.parse(line);
      const fodderId = board.db.value<string>("SELECT fodder_id FROM fodder WHERE url = ?", url) ?? url;
      return { ...claim, evidence: [{ fodderId, quote }] };
    });
  return costOf(async () => {
    // Its closing counts too.
    const own = await Corkboard.open(boardDir);
    for (const memo of memos) addMemo(own, memo);
    own.close();
  });
}

/** Promotes the correspondents: everyone on whom a claim waits. */
function promote(): Promise<Cost> {
  const sql = "SELECT leader_id FROM candidate_ranks WHERE with_private AND by_claims < 0 ORDER BY by_claims";
  return command("promote", { names: board.db.column(sql) });
}

async function measurePage(name: string, page: () => Promise<{ items: unknown[] }>): Promise<void> {
  const { items } = await page();
  const samples: number[] = [];
  while (samples.length < SAMPLES) samples.push((await costOf(page)).cpuMs);
  pages[name] = { items: items.length, cpuMs: samples.sort((a, b) => a - b)[Math.floor(SAMPLES / 2)] ?? 0 };
}

/** Ranks the pairs to search for, once half the nodes have been searched for alone. */
async function rankPairs(): Promise<Cost> {
  fillQueues(board);
  await refreshIndex(board);
  return command("coverage");
}

async function measureQueues(): Promise<void> {
  for (const queue of QUEUES) {
    await measurePage(queue.name, () => queue.page(board, { limit: PAGE_SIZE, includePrivate: false }));
  }
}

async function measureCorrespondents(): Promise<void> {
  const page = { limit: PAGE_SIZE, includePrivate: false };
  await measurePage("unpromotedCandidates, before promotion", async () => unpromotedCandidates(board, page));
  await measurePage("unpromotedCandidates, of one kind", async () =>
    unpromotedCandidates(board, { ...page, kind: "wrote_to" }),
  );
}

const exported = (format: string) => (): Promise<Cost> => command("export", { format, out: `export.${format}` });

/** In order. False leaves a step out for this collection. */
const DOCUMENT_STEPS: Record<string, false | (() => Promise<Cost> | Promise<void>)> = {
  "bare index": () => bareIndex(folder),
  "add nodes": hasNodes && addNodes,
  ingest: () => command("ingest", { paths: ["documents"] }),
  "find mentions": hasNodes && (() => costOf(() => refreshIndex(board))),
  "first triage": () => command("triage"),
  candidates: !hasNodes && (() => command("triage", { queue: "unpromotedCandidates" })),
  "page of candidates": !hasNodes && measureCorrespondents,
  promote: !hasNodes && promote,
  extract: () => command("extract", { model: "co-mention" }),
  "add memos": hasNodes && addMemos,
  "bare insert": hasNodes && (() => bareInsert(folder, board.db)),
  triage: () => command("triage"),
  "new candidates": () => command("triage", { queue: "unpromotedCandidates" }),
  duplicates: () => command("triage", { queue: "possibleDuplicates" }),
  check: () => command("check", { handOff: true }),
  memos: () => command("memos", { nodeIds: hubs() }),
  neighbours: () => command("neighbours", { nodeId: hubs()[0] }),
  path: () => command("path", { from: hubs()[0], to: hubs()[1] }),
  central: () => command("central"),
  find: () => command("find", { query: "letter" }),
  "export jsonl": exported("jsonl"),
  "export csv": exported("csv"),
  "export markdown": exported("markdown"),
  view: () => command("view"),
  "rank pairs": rankPairs,
  pages: measureQueues,
};

const NAME_STEPS: typeof DOCUMENT_STEPS = {
  "add nodes": addNodes,
  "add candidates": () => costOf(() => addCandidates(board, JSON.parse(read("candidates.json")))),
  "first triage": () => command("triage"),
  candidates: () => command("triage", { queue: "unpromotedCandidates" }),
  duplicates: () => command("triage", { queue: "possibleDuplicates" }),
};
const STEPS = existsSync(join(folder, "documents")) ? DOCUMENT_STEPS : NAME_STEPS;

const unknown = wanted.find((name) => !(name in STEPS));
if (unknown) throw new Error(`There is no step "${unknown}". The steps are: ${Object.keys(STEPS).join(", ")}.`);
const peakMiB = (): number => process.resourceUsage().maxRSS / 1024;
const steps: Measurements["steps"] = {};
for (const [name, step] of Object.entries(STEPS)) {
  const cost = step && (wanted.length === 0 || wanted.includes(name)) && (await step());
  if (!cost) continue;
  steps[name] = cost;
  console.error(`  ${name}: ${Math.round(cost.cpuMs)} ms, peak ${Math.round(peakMiB())} MiB`);
}
const count = (table: string): [string, number] => [table, board.db.value(`SELECT count(*) FROM ${table}`) ?? 0];
const counts = Object.fromEntries(["nodes", "memos", "statements", "candidates"].map(count));
board.close();
console.log(JSON.stringify({ counts, steps, pages, peakMiB: peakMiB() } satisfies Measurements));
