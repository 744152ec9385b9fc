import { cpSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { Worker } from "bullmq";
import { Redis } from "ioredis";
import { beforeEach, describe, expect, it, onTestFinished, vi } from "vitest";
import { setSourcePrivate } from "../../../src/board/fodder.ts";
import { homePath } from "../../../src/config/home.ts";
import { packagePath } from "../../../src/config/package.ts";
import { keyPrefix, keysOfCall, pack } from "../../../src/net/queue/protocol.ts";
import { WorkerRegistry } from "../../../src/net/queue/worker-registry.ts";
import { batchFetch } from "../../../src/scrape/batch.ts";
import { importCookies } from "../../../src/scrape/cookie-file.ts";
import { PAGE_QUEUE } from "../../../src/scrape/queue/page-job.ts";
import { findBrowser } from "../../../src/scrape/render/executable.ts";
import { cli, cliJson, start } from "../../support/cli.ts";
import { scratchFolder } from "../../support/scratch.ts";
import { freePort, sendHtml } from "../../support/server.ts";
import { hasRedis } from "./redis.ts";
import { article, boardWith, queueAt, redisForTest, site, stored, until, worker } from "./support.ts";

vi.setConfig({ testTimeout: 120_000 });

function client(port: number) {
  const redis = new Redis({ host: "127.0.0.1", port, maxRetriesPerRequest: null }).on("error", () => {});
  onTestFinished(() => redis.disconnect());
  return redis;
}

/** A site that keeps its pages back until it is opened. */
async function gatedSite(number = 1) {
  const gate = new AbortController();
  const gated = await site(number, ({ url }) => url.pathname !== "/robots.txt" && until(() => gate.signal.aborted));
  onTestFinished(() => gate.abort());
  return { ...gated, open: () => gate.abort() };
}

function importCookie(host: string, value: string) {
  const file = join(scratchFolder(), "cookies.txt");
  writeFileSync(file, `${host}\tFALSE\t/\tFALSE\t0\tsession\t${value}\n`);
  importCookies(file);
}

describe("with Redis", () => {
  beforeEach(({ skip }) => skip(!hasRedis, "redis-server is not installed"));

  it("reads an article's later pages on a worker, after the site's delay, and keeps its structure", async () => {
    const { url, asked } = await site(1, ({ url }, response) => {
      const next = '<link rel="next" href="/story/2">';
      if (url.pathname === "/story") sendHtml(response, article("first").replace("</title>", `</title>${next}`));
      if (url.pathname === "/story/2") sendHtml(response, `<h2>Later</h2><p>${"The poets rowed home. ".repeat(9)}</p>`);
    });
    const redisUrl = `redis://127.0.0.1:${(await redisForTest()).port}`;
    const board = await boardWith([`${url}/story`], { waitS: 0.5, more: queueAt(redisUrl) });
    await worker(redisUrl);
    await batchFetch(board);
    expect(board.db.value("SELECT text FROM fodder")).toContain("The poets rowed home.");
    expect(board.db.value("SELECT structure FROM fodder_structure")).toContain('"label":"Later"');
    expect(asked[1].at - asked[0].at).toBeGreaterThan(300);
  });

  it("makes the same board as one machine does, a script-rendered page included", async ({ skip }) => {
    const { url, pages, asked } = await site(1, ({ url }, response) => {
      if (url.pathname === "/robots.txt") response.end("User-agent: *\nDisallow: /closed");
      if (url.pathname === "/gone") sendHtml(response, "Not found", 404);
      if (url.pathname === "/moved") response.writeHead(302, { location: "/there" }).end();
      const script = `document.getElementById("root").innerHTML = ${JSON.stringify(article("in a script"))}`;
      if (url.pathname === "/app") sendHtml(response, `<div id="root"></div><script>${script}</script>`);
    });
    const urls = [...pages(2), ...["closed", "gone", "moved", "app"].map((path) => `${url}/${path}`)];
    const redis = await redisForTest({ flags: ["--requirepass", "p@ss/word 1"] });
    const redisUrl = `redis://:${encodeURIComponent("p@ss/word 1")}@127.0.0.1:${redis.port}/3`;
    const boards = await Promise.all(
      ["", queueAt(redisUrl)].map((more) => boardWith(urls, { skip: ["wayback"], more })),
    );
    skip(!findBrowser(boards[0].settings), "Chromium is not installed");
    const helper = await worker(redisUrl);
    const results = await Promise.all(boards.map(({ dir }) => cliJson(["scrape"], { cwd: dir })));

    for (const result of results) expect(result).toMatchObject({ fetched: 4, blocked: 1, failed: 1 });
    const columns = "fodder_id, status, reason, title, via, final_url, sha256, reader_version, text";
    const [here, there] = boards.map(({ db }) => db.all(`SELECT ${columns} FROM fodder ORDER BY seq`));
    expect(there).toEqual(here);
    expect(there.at(-1)).toMatchObject({ via: "browser" });
    expect(asked.map(({ path }) => path)).not.toContain("/closed");
    helper.child.kill("SIGTERM");
    expect([(await helper.finished).code, helper.pagesDone()]).toEqual([0, 4]);
  });

  it("holds a site's wait across workers, and across the boards of different users", async () => {
    const { pages, asked } = await site();
    const redis = await redisForTest();
    const more = queueAt(redis.url);
    const homes = [scratchFolder(), scratchFolder()];
    const dirs: string[] = [];
    for (const home of homes) {
      vi.stubEnv("CORKBOARD_HOME", home);
      dirs.push((await boardWith(pages(3), { waitS: 0.5, more })).dir);
    }
    await Promise.all([worker(redis.url), worker(redis.url)]);
    // Redis's own record of when each turn was given, which a busy machine cannot bunch as it can requests.
    const turns: number[] = [];
    const monitor = await client(redis.port).monitor();
    onTestFinished(() => monitor.disconnect());
    monitor.on("monitor", (time, [command, , value]) => {
      if (command === "rpush" && value.includes('"asksSite":true')) turns.push(Number(time));
    });
    await Promise.all(dirs.map((cwd, n) => cliJson(["scrape"], { cwd, env: { CORKBOARD_HOME: homes[n] } })));
    await until(() => turns.length === 6);
    expect(asked).toHaveLength(6);
    expect(Math.min(...turns.slice(1).map((time, n) => time - turns[n]))).toBeGreaterThan(0.45);
  });

  it("leaves each worker its own address guard", async () => {
    const [allowed, refused] = await Promise.all([site(1), site(2)]);
    const redis = await redisForTest();
    const board = await boardWith([...allowed.pages(1), ...refused.pages(1)], { more: queueAt(redis.url) });
    await worker(redis.url, { CORKBOARD_NETWORK_ALLOW: "127.0.0.1" });
    const { pages } = await batchFetch(board);
    expect(pages.map(({ status }) => status)).toEqual(["ok", "blocked"]);
    expect(pages[1].reason).toContain(`On the worker ${hostname()}: 127.0.0.2 is a private address`);
    expect(refused.requests).toEqual([]);
  });

  it("sends no private, signed, hooked or logged-in page through Redis, and uses no worker's cookies", async () => {
    const [open, member] = await Promise.all([site(1), site(2)]);
    const redis = await redisForTest();
    importCookie("127.0.0.1", "of-the-worker");
    const helper = await worker(redis.url, { CORKBOARD_HOME: homePath() });
    vi.stubEnv("CORKBOARD_HOME", scratchFolder());
    importCookie("127.0.0.2", "hush-cookie");
    mkdirSync(homePath("hooks"));
    const hook = 'export default { match: "*/hush-hooked", beforeFetch: () => ({ headers: { "x-key": "hush-key" } }) }';
    writeFileSync(homePath("hooks", "key.js"), hook);
    const kept = [
      `${open.url}/hush-private`,
      `${open.url}/a?token=hush`,
      `${open.url}/hush-hooked`,
      `${member.url}/hush`,
    ];
    const board = await boardWith([...kept, `${open.url}/public`], { more: queueAt(redis.url) });
    setSourcePrivate(board, kept[0], true);
    let traffic = "";
    const monitor = await client(redis.port).monitor();
    onTestFinished(() => monitor.disconnect());
    monitor.on("monitor", (_time, words) => {
      traffic += `${words.join(" ")}\n`;
    });

    expect(await batchFetch(board)).toMatchObject({ fetched: 5 });
    await until(() => /^del .*:call:/m.test(traffic));
    expect(traffic).toContain("/public");
    expect(traffic + helper.output.stderr).not.toContain("hush");
    expect(member.requests.at(-1)?.headers.cookie).toBe("session=hush-cookie");
    expect(open.requests.filter(({ headers }) => headers.cookie)).toEqual([]);
    expect(open.requests.filter(({ headers }) => headers["x-key"])).toHaveLength(1);
  });

  it("stores nothing from a malformed answer, and gives up on a page that no worker survives", async () => {
    const { url } = await site();
    const server = await redisForTest();
    const redis = client(server.port);
    const page = { format: "html", title: "", text: "Planted.", markdown: "", links: [], warnings: [] };
    const good = { status: "ok", page, via: "http", notes: [], steps: [] };
    const answers = {
      shapeless: { status: "ok" },
      other: { ...good, url: `${url}/elsewhere` },
      script: { ...good, url: `${url}/script`, finalUrl: "javascript:alert(1)" },
      never: { status: "blocked", url: `${url}/never`, reason: "Later.", retryAfterMs: 1e300, notes: [], steps: [] },
      silent: undefined,
    };
    const answer = async ({ data }) => {
      const send = (reply) => redis.rpush(keysOfCall(keyPrefix(), data.callId).replies, pack(reply));
      const outcome = answers[data.url.split("/").at(-1)];
      await send("nonsense");
      await send({ kind: "step", ticket: data.ticket, step: "http", asksSite: true, crawlDelayMs: 0 });
      if (outcome) await send({ kind: "outcome", ticket: data.ticket, outcome });
    };
    const impostor = new Worker(PAGE_QUEUE, answer, { connection: redis, prefix: keyPrefix() }).on("error", () => {});
    const beating = setInterval(() => new WorkerRegistry(redis, keyPrefix()).signIn("faulty", 4).catch(() => {}), 100);
    onTestFinished(() => impostor.close(true));
    onTestFinished(() => clearInterval(beating));
    const urls = ["silent", "shapeless", "other", "script", "never"].map((path) => `${url}/${path}`);
    const board = await boardWith(urls, { more: queueAt(server.url) });

    const { pages } = await batchFetch(board);
    const malformed = expect.stringContaining("malformed");
    const lost = expect.stringContaining("3 times a worker began");
    expect(pages.map(({ reason }) => reason)).toEqual([lost, malformed, malformed, malformed, "Later."]);
    expect(pages.every(({ retryAt }) => retryAt)).toBe(true);
    expect([stored(board), board.db.value("SELECT count(*) FROM fodder")]).toEqual([0, 5]);
  });

  it("drains a worker on SIGTERM, then says that none is left", async () => {
    const { pages, asked, open } = await gatedSite();
    const redis = await redisForTest();
    const board = await boardWith(pages(10), { more: queueAt(redis.url, 2) });
    const helper = await worker(redis.url, {}, ["--concurrency", "2"]);
    const messages: unknown[] = [];
    const scraping = batchFetch(board, { onProgress: ({ message }) => messages.push(message) }).catch((error) => error);
    await until(() => asked.length === 2);
    helper.child.kill("SIGTERM");
    await until(() => helper.output.stderr.includes("Finishing the pages in hand."));
    open();
    expect((await helper.finished).code).toBe(0);
    expect((await scraping).message).toMatch(/^No worker .* Start one with `corkboard worker`.* rest is still queued/);
    expect(messages).toContainEqual(expect.stringMatching(/^Waiting 1 s more: No worker/));
    expect([stored(board), asked.length]).toEqual([2, 2]);
    expect(board.db.value("SELECT count(*) FROM fodder WHERE status = 'pending'")).toBe(8);
  });

  it("keeps what was done when cancelled, and takes back the rest", async () => {
    const [quick, slow] = await Promise.all([site(1), gatedSite(2)]);
    const redis = await redisForTest();
    const board = await boardWith(quick.pages(3), { more: queueAt(redis.url) });
    const helper = await worker(redis.url, {}, ["--concurrency", "2"]);
    const stop = new AbortController();
    const scraping = batchFetch(board, { urls: [...quick.pages(3), ...slow.pages(1)], signal: stop.signal });
    await until(() => stored(board) === 3 && slow.asked.length === 1);
    stop.abort();
    expect(await scraping).toMatchObject({ cancelled: true, fetched: 3, failed: 0, remaining: 1 });
    slow.open();
    await until(() => helper.pagesDone() === 4);
    const keys = client(redis.port);
    await until(async () => (await keys.keys(`${keyPrefix()}:${PAGE_QUEUE}:*-*-*`)).length === 0);
    for (const key of await keys.keys("*:replies:*")) expect(await keys.pttl(key)).toBeGreaterThan(0);
    expect([stored(board), board.db.value("SELECT count(*) FROM leases")]).toEqual([3, 0]);
  });

  it("ends with the reason when Redis dies or freezes, and stays away", async () => {
    const lose = async (signal: NodeJS.Signals) => {
      const { pages, asked } = await gatedSite();
      const redis = await redisForTest();
      const board = await boardWith(pages(3), { more: queueAt(redis.url) });
      const helper = await worker(redis.url);
      const scraping = cli(["scrape"], { cwd: board.dir, env: { CORKBOARD_QUEUE_WAIT_S: "2" } });
      await until(() => asked.length > 0);
      redis.child.kill(signal);
      const { code, stderr } = await scraping;
      expect([code, stderr]).toEqual([1, expect.stringContaining(`Redis at 127.0.0.1:${redis.port} does not answer`)]);
      expect(board.db.value("SELECT count(*) FROM fodder WHERE status = 'pending'")).toBe(3);
      helper.child.kill("SIGTERM");
      expect((await helper.finished).code).toBe(0);
    };
    await Promise.all([lose("SIGKILL"), lose("SIGSTOP")]);
  });

  it("names a missing worker, and a wrong password without showing it", async () => {
    const redis = await redisForTest({ flags: ["--requirepass", "right-password"] });
    const { dir } = await boardWith((await site()).pages(1));
    const scrape = (password: string) => {
      const url = `redis://:${password}@127.0.0.1:${redis.port}`;
      return cli(["scrape", "--json"], {
        cwd: dir,
        env: { CORKBOARD_QUEUE_REDIS_URL: url, CORKBOARD_QUEUE_WAIT_S: "2" },
      });
    };
    const [right, wrong] = await Promise.all([scrape("right-password"), scrape("wrong-password")]);
    expect([right.code, right.stderr]).toEqual([1, expect.stringContaining("Start one with `corkboard worker`")]);
    expect([wrong.code, wrong.stderr]).toEqual([1, expect.stringMatching(/refused us \(WRONGPASS.*queue\.redis_url/)]);
    expect(JSON.stringify([right, wrong])).not.toMatch(/(right|wrong)-password/);
  });
});

it("says at once that Redis is not there, but needs none with nothing to hand out", async () => {
  const { pages } = await site();
  const port = await freePort();
  const board = await boardWith([], { more: queueAt(`redis://127.0.0.1:${port}`) });
  expect(await batchFetch(board)).toMatchObject({ fetched: 0 });
  const message = `Could not reach Redis at 127.0.0.1:${port} (connection refused)`;
  await expect(batchFetch(board, { urls: pages(1) })).rejects.toThrow(message);
  expect(await cli(["worker"], { cwd: board.dir })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(message),
  });
});

it("ignores the Redis of a board that is not trusted", async () => {
  const { pages } = await site();
  const { dir } = await boardWith(pages(1), { more: queueAt(`redis://127.0.0.1:${await freePort()}`) });
  const stranger = { cwd: dir, env: { CORKBOARD_HOME: scratchFolder(), CORKBOARD_NETWORK_ALLOW: "127.0.0.1" } };
  expect(await cliJson(["scrape"], stranger)).toMatchObject({ fetched: 1 });
  expect(await cli(["worker"], stranger)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("corkboard trust"),
  });
});

it("refuses a malformed address without repeating it", async () => {
  const { code, stderr } = await cli(["worker"], { env: { CORKBOARD_QUEUE_REDIS_URL: "redis://:pass/word@" } });
  expect([code, stderr]).toEqual([1, expect.stringContaining("percent-encoded")]);
  expect(stderr).not.toContain("pass/word");
});

it("says where to install the optional packages, and finds them there", async () => {
  const installed = scratchFolder();
  for (const name of ["dist", "package.json"]) cpSync(packagePath(name), join(installed, name), { recursive: true });
  const link = (names: string[], folder: string) => {
    mkdirSync(join(folder, "node_modules"), { recursive: true });
    for (const name of names) symlinkSync(packagePath("node_modules", name), join(folder, "node_modules", name));
  };
  const optional = ["bullmq", "ioredis"];
  link(
    readdirSync(packagePath("node_modules")).filter((name) => !optional.includes(name)),
    installed,
  );
  const env = { CORKBOARD_QUEUE_REDIS_URL: `redis://127.0.0.1:${await freePort()}`, NODE_PATH: undefined };
  const run = () => start(process.execPath, [join(installed, "dist/cli.js"), "worker"], { env }).finished;
  expect((await run()).stderr).toContain(`npm install --prefix "${homePath("packages")}" bullmq ioredis`);
  link(optional, homePath("packages"));
  expect((await run()).stderr).toContain("Could not reach Redis");
});
