import type { ServerResponse } from "node:http";
import { onTestFinished, vi } from "vitest";
import type { Corkboard } from "../../../src/board/corkboard.ts";
import { queueSource } from "../../../src/board/fodder.ts";
import { newBoard } from "../../support/board.ts";
import { type ProcessOptions, startCli } from "../../support/cli.ts";
import { scratchFolder } from "../../support/scratch.ts";
import { type SeenRequest, sendHtml, serve } from "../../support/server.ts";
import { startRedis } from "./redis.ts";

export const until = <T>(check: () => T) => vi.waitUntil(check, { timeout: 120_000, interval: 20 });

export function article(name: string): string {
  const sentences = Array.from({ length: 8 }, (_, n) => `Entry ${n} of the ledger ${name} records a cargo of timber.`);
  return `<title>Ledger ${name}</title><article><p>${sentences.join(" ")}</p></article>`;
}

/** A site that answers any path with an article. `answer` may delay that, or send something else. */
export async function site(number = 1, answer?: (request: SeenRequest, response: ServerResponse) => unknown) {
  const asked: { path: string; at: number }[] = [];
  const server = await serve(async (request, response) => {
    const isRobots = request.url.pathname === "/robots.txt";
    if (!isRobots) asked.push({ path: request.url.pathname, at: Date.now() });
    await answer?.(request, response);
    if (!response.headersSent) sendHtml(response, article(request.url.href), isRobots ? 404 : 200);
  }, `127.0.0.${number}`);
  const pages = (count: number) => Array.from({ length: count }, (_, n) => `${server.url}/page/${n}`);
  return { ...server, asked, pages };
}

export async function boardWith(urls: string[], { waitS = 0, skip = ["impit", "browser", "wayback"], more = "" } = {}) {
  const config = `[network]\nallow = ["127.0.0.0/8"]\n[fetch]\nskip_steps = ${JSON.stringify(skip)}
[rate_limits]\nrequests_rps = 5000\nper_site_request_wait_s = ${waitS}\n${more}`;
  const board = await newBoard({ config });
  board.db.write(() => urls.map((url) => queueSource(board, { url })));
  return board;
}

export const queueAt = (url: string, waitS = 60) => `[queue]\nredis_url = "${url}"\nwait_s = ${waitS}\n`;

export const stored = (board: Corkboard) =>
  board.db.value<number>("SELECT count(*) FROM fodder WHERE status = 'ok'") ?? 0;

export async function redisForTest(options?: Parameters<typeof startRedis>[1]) {
  const redis = await startRedis(scratchFolder(), options);
  onTestFinished(redis.kill);
  return redis;
}

export function cliForTest(args: string[], options?: ProcessOptions) {
  const running = startCli(args, options);
  onTestFinished(() => void running.child.kill("SIGKILL"));
  return running;
}

/** A worker as on another machine: it has a home of its own, and no board. */
export async function worker(redisUrl: string, env: Record<string, string> = {}, args: string[] = []) {
  const own = { CORKBOARD_HOME: scratchFolder(), CORKBOARD_NETWORK_ALLOW: "127.0.0.0/8" };
  const running = cliForTest(["worker", ...args], { env: { ...own, CORKBOARD_QUEUE_REDIS_URL: redisUrl, ...env } });
  await until(() => running.output.stdout.includes("Working for") || running.child.exitCode !== null);
  if (running.child.exitCode !== null) throw new Error(running.output.stderr);
  return { ...running, pagesDone: () => running.output.stderr.match(/^ok: /gm)?.length ?? 0 };
}
