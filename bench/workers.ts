// Times one worker beside three on slow sites, and measures how fast the coordinator can store what they send.
import assert from "node:assert";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { homePath } from "../src/config/home.ts";
import { packagePath } from "../src/config/package.ts";
import { batchFetch } from "../src/index.ts";
import { startRedis } from "../test/scrape/queue/redis.ts";
import { isolate, withScratchBoard } from "./scratch-board.ts";
import { measured, startSites, UNPACED } from "./sites.ts";

const SITES = 40;
const SLOW = { pages: 480, replyMs: 2000 };
const FAST = { pages: 3000, replyMs: 0 };

async function run(
  workerCount: number,
  { pages, replyMs }: typeof SLOW,
): Promise<{ seconds: number; cpuSeconds: number }> {
  const [redis, sites] = await Promise.all([startRedis(homePath()), startSites(SITES, replyMs)]);
  const env = { ...process.env, CORKBOARD_QUEUE_REDIS_URL: redis.url, CORKBOARD_NETWORK_ALLOW: "127.0.0.0/8" };
  const workers = Array.from({ length: workerCount }, () =>
    spawn(process.execPath, [packagePath("dist/cli.js"), "worker"], {
      env,
      cwd: homePath(),
      stdio: ["ignore", "pipe", "ignore"],
    }),
  );
  const ended = workers.map((worker) => once(worker, "exit"));
  try {
    const failed = Promise.race(ended).then(() => assert.fail("A worker did not start."));
    await Promise.race([failed, Promise.all(workers.map(({ stdout }) => once(stdout, "data")))]);
    return await withScratchBoard(
      { "config.toml": `${UNPACED}[queue]\nredis_url = "${redis.url}"\n` },
      async (board) => {
        // Workers are long-lived, so the modules that they load on their first pages are not counted.
        sites.queue(board, SITES);
        await batchFetch(board);
        sites.queue(board, pages);
        const { result, ...times } = await measured(() => batchFetch(board));
        assert.equal(result.fetched, pages);
        return times;
      },
    );
  } finally {
    for (const worker of workers) worker.kill("SIGTERM");
    await Promise.all([...ended, sites.stop()]);
    await redis.kill();
  }
}

isolate();
const [one, three] = [await run(1, SLOW), await run(3, SLOW)];
const ratio = one.seconds / three.seconds;
console.log(`${SLOW.pages} pages on ${SITES} sites that answer in ${SLOW.replyMs} ms`);
console.log(
  `  one worker ${one.seconds.toFixed(1)} s, three ${three.seconds.toFixed(1)} s: ${ratio.toFixed(2)}× (at least 2.5)`,
);
if (ratio < 2.5) process.exitCode = 1;

const { seconds, cpuSeconds } = await run(3, FAST);
console.log(`${FAST.pages} pages on sites that answer at once, three workers`);
console.log(
  `  ${Math.round(FAST.pages / seconds)} pages stored a second, with sites, workers and Redis on this machine too`,
);
console.log(`  ${Math.round(FAST.pages / cpuSeconds)} pages stored for each second of the coordinator's CPU`);
