// Builds one board from a corpus and prints its measurements as JSON. A process of its own, so its peak memory is too.
import { createReadStream, readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { queueSource } from "../../src/board/fodder.ts";
import { recordHit } from "../../src/board/search/hits.ts";
import { recordSearch } from "../../src/board/search/searched.ts";
import { nodeIdsOf, pairOf } from "../../src/board/search/target.ts";
import { addCandidates, addMemo, addNode, Corkboard, coverage, ingest, type NewNode } from "../../src/index.ts";
import { QUEUES } from "../../src/operations/queues.ts";
import type { PlannedMemo } from "./corpus.ts";

const PAGE_SIZE = 50;
const SAMPLES = 15;
const CALLS_PER_SAMPLE = 10;

export interface Measurements {
  counts: { nodes: number; sources: number; memos: number };
  /** Milliseconds of CPU. */
  writes: { nodes: number; ingest: number; memos: number; ranking: number };
  reads: { name: string; ms: number; items?: number }[];
  peakMiB: number;
}

async function cpuMs(work: () => unknown): Promise<number> {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

async function medianMs(call: () => Promise<unknown>): Promise<number> {
  const samples: number[] = [];
  while (samples.length < SAMPLES) {
    const ms = await cpuMs(async () => {
      for (let done = 0; done < CALLS_PER_SAMPLE; done++) await call();
    });
    samples.push(ms / CALLS_PER_SAMPLE);
  }
  return samples.sort((a, b) => a - b)[Math.floor(SAMPLES / 2)] ?? 0;
}

async function addMemos(board: Corkboard, path: string): Promise<void> {
  for await (const line of createInterface({ input: createReadStream(path) })) {
    const { url, targetNodeIds, kind, quote }: PlannedMemo = JSON.parse(line);
    const fodderId = board.db.value<string>("SELECT fodder_id FROM fodder WHERE url = ?", url) ?? url;
    addMemo(board, { targetNodeIds, meta: { kind }, evidence: [{ fodderId, quote }] });
  }
}

/** Leaves the board as work in progress would, so that the queues grow with it and their pages are full. */
function fillQueues(board: Corkboard, nodes: NewNode[]): void {
  const half = Math.floor(nodes.length / 2);
  for (const [index, { name }] of nodes.slice(0, half).entries()) {
    const pair = pairOf(`n${index}`, `n${index + half}`);
    for (const subject of [{ a: `n${index}`, b: "" }, pair]) {
      const { fodderId } = queueSource(board, { url: `https://site${index % 97}.example/${index}/${subject.b}` });
      recordHit(board, fodderId, nodeIdsOf(subject));
      recordSearch(board, subject, "web");
      const block = "UPDATE fodder SET status = 'blocked', reason = 'paywall', attempts = 1 WHERE fodder_id = ?";
      if (subject === pair) board.db.run(block, fodderId);
    }
    addCandidates(board, [{ name: `Cousin ${index} of ${name}` }]);
    if (index % 5 > 0) continue;
    const [given = "", ...surname] = name.split(" ");
    addNode(board, { name: `${surname.join(" ")}, ${given}`, nodeId: `twin${index}`, meta: { kind: "person" } });
    for (const stance of ["stated", "denied"] as const) {
      addMemo(board, { targetNodeIds: [`n${index}`, `n${index + 1}`], meta: { kind: "paid" }, stance });
    }
  }
}

async function measure(folder: string): Promise<Measurements> {
  const board = await Corkboard.create(join(folder, "board"));
  const nodes: NewNode[] = JSON.parse(readFileSync(join(folder, "nodes.json"), "utf8"));
  const nodesMs = await cpuMs(() => {
    for (const node of nodes) addNode(board, node);
  });
  const ingestMs = await cpuMs(async () => {
    const { failed } = await ingest(board, [join(folder, "documents")]);
    if (failed[0]) throw new Error(`${failed[0].path}: ${failed[0].reason}`);
    await coverage(board);
  });
  const memosMs = await cpuMs(() => addMemos(board, join(folder, "memos.jsonl")));
  const { fodder: sources, memos } = await coverage(board);
  fillQueues(board, nodes);
  const rankingMs = await cpuMs(() => coverage(board));

  const reads: Measurements["reads"] = [{ name: "coverage", ms: await medianMs(() => coverage(board)) }];
  for (const queue of QUEUES) {
    const page = (): Promise<{ items: unknown[] }> => queue.page(board, { limit: PAGE_SIZE, includePrivate: false });
    reads.push({ name: queue.name, items: (await page()).items.length, ms: await medianMs(page) });
  }
  board.close();
  return {
    counts: { nodes: nodes.length, sources, memos },
    writes: { nodes: nodesMs, ingest: ingestMs, memos: memosMs, ranking: rankingMs },
    reads,
    peakMiB: process.resourceUsage().maxRSS / 1024,
  };
}

console.log(JSON.stringify(await measure(process.argv[2] ?? "")));
