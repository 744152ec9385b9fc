// Times the fetch queue beside what the per-site wait alone demands, and its cost beside the length of the queue.
import assert from "node:assert";
import { batchFetch } from "../src/index.ts";
import { isolate, withScratchBoard } from "./scratch-board.ts";
import { ALLOW_LOOPBACK, measured, startSites, UNPACED } from "./sites.ts";

const SITES = 20;
const PAGES = 200;
const REPLY_MS = 500;
const SAMPLE = 1000;

async function pacing(): Promise<void> {
  const sites = await startSites(SITES, REPLY_MS);
  await withScratchBoard({ "config.toml": ALLOW_LOOPBACK }, async (board) => {
    sites.queue(board, PAGES);
    const { result, seconds } = await measured(() => batchFetch(board));
    assert.equal(result.fetched, PAGES);
    const waitS = board.settings.rate_limits.per_site_request_wait_s;
    const demanded = (PAGES / SITES - 1) * waitS;
    const ratio = seconds / demanded;
    console.log(`${PAGES} pages on ${SITES} sites that answer in ${REPLY_MS} ms, with a wait of ${waitS} s`);
    console.log(`  ${seconds.toFixed(1)} s, where the wait demands ${demanded} s: ${ratio.toFixed(2)}× (at most 1.2)`);
    console.log(`  shortest gap that a site saw: ${((await sites.stop()) / 1000).toFixed(2)} s`);
    if (ratio > 1.2) process.exitCode = 1;
  });
}

async function cpuMsForAPage(queued: number): Promise<number> {
  const sites = await startSites(SITES, 0);
  return withScratchBoard({ "config.toml": UNPACED }, async (board) => {
    sites.queue(board, queued);
    const stop = new AbortController();
    const { result, cpuSeconds } = await measured(() =>
      batchFetch(board, { signal: stop.signal, onProgress: ({ done }) => done >= SAMPLE && stop.abort() }),
    );
    assert(result.fetched >= SAMPLE);
    await sites.stop();
    return (cpuSeconds * 1000) / result.fetched;
  });
}

isolate();
await pacing();
await cpuMsForAPage(SAMPLE); // Warms the compiler.
const [short, long] = [await cpuMsForAPage(SAMPLE), await cpuMsForAPage(20_000)];
console.log(`CPU to fetch, read and store each of the first ${SAMPLE} pages, with no waits`);
console.log(
  `  ${short.toFixed(1)} ms with ${SAMPLE} queued, ${long.toFixed(1)} ms with 20000: ${(long / short).toFixed(2)}×`,
);
