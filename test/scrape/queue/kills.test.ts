import { expect, it } from "vitest";
import { cliJson } from "../../support/cli.ts";
import { hasRedis } from "./redis.ts";
import { boardWith, cliForTest, queueAt, redisForTest, site, stored, until, worker } from "./support.ts";

it("loses no page and stores none twice when a worker, the coordinator and Redis are killed", {
  timeout: 300_000,
}, async ({ skip }) => {
  skip(!hasRedis, "redis-server is not installed");
  const sites = await Promise.all(Array.from({ length: 20 }, (_, n) => site(n + 1)));
  const urls = sites.flatMap(({ pages }) => pages(100));
  const redis = await redisForTest();
  const board = await boardWith(urls, { more: queueAt(redis.url) });
  const workers = await Promise.all([1, 2, 3].map(() => worker(redis.url)));
  const scrape = () => cliForTest(["scrape", "--json"], { cwd: board.dir });

  const first = scrape();
  await until(() => stored(board) >= 300);
  first.child.kill("SIGKILL");
  expect((await first.finished).code).toBe(null);

  // This one call has to outlive both of the other deaths.
  const second = scrape();
  await until(() => stored(board) >= 700);
  await redis.kill();
  const beforeRedisDied = stored(board);
  await redisForTest({ port: redis.port });
  await until(() => stored(board) >= Math.max(1100, beforeRedisDied + 100));
  workers[0].child.kill("SIGKILL");
  expect(stored(board)).toBeLessThan(2000);

  const { code, stdout, stderr } = await second.finished;
  expect(code, stderr).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({ failed: 0, blocked: 0, remaining: 0 });
  const rows = board.db.all<{ url: string; text: string }>("SELECT url, text FROM fodder");
  expect(rows.map(({ url }) => url).sort()).toEqual(urls.toSorted());
  expect(rows.filter(({ url, text }) => !text?.includes(`ledger ${url} records`))).toEqual([]);
  expect(board.db.value("SELECT count(*) FROM runs WHERE action = 'store_source'")).toBe(2000);
  // Only what was in flight at a death is fetched again: at most four pages a site each time.
  expect(sites.flatMap(({ asked }) => asked).length).toBeLessThanOrEqual(2000 + 3 * 80);
  for (const each of workers) expect(each.pagesDone()).toBeGreaterThan(0);
  for (const each of workers.slice(1)) expect(each.output.stderr).toContain("Redis is back.");
  expect(await cliJson(["verify"], { cwd: board.dir })).toMatchObject({ ok: true });
});
