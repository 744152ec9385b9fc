import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished, vi } from "vitest";
import {
  addFodder,
  addNode,
  batchArchiveFetch,
  batchFetch,
  fetchPage,
  fodderUnfetched,
  getFodder,
  pairsBlockedByFetch,
} from "../../src/index.ts";
import { newBoard } from "../support/board.ts";
import { operate } from "../support/operations.ts";
import { scratchFolder } from "../support/scratch.ts";
import { sendHtml, serve } from "../support/server.ts";
import {
  article,
  CHALLENGE,
  redirectTo,
  STORY,
  serveSite,
  serveWayback,
  stepsOf,
  typed,
  useSettings,
} from "./sites.ts";

async function boardWanting(...urls: string[]) {
  const board = await newBoard();
  await addNode(board, { name: "Lord Byron" });
  for (const url of urls) await addFodder(board, { url, targetNodeIds: ["lord-byron"] });
  return board;
}

it("gets past a header filter with a browser's profile and cookie jar, and starts there next time", async () => {
  useSettings({ steps: ["impit"] });
  const guarded = ({ headers, url }, response) => {
    if (!headers["user-agent"].includes("Chrome")) return sendHtml(response, "", 403);
    if (headers.cookie === "seen=1") return sendHtml(response, article());
    response.writeHead(302, { "set-cookie": "seen=1", location: url.pathname }).end();
  };
  const site = await serveSite({ "/a": guarded, "/b": guarded });

  const [first, second] = [await fetchPage(`${site.url}/a`), await fetchPage(`${site.url}/b`)];

  expect(first.markdown).toContain(STORY);
  expect([stepsOf(first), stepsOf(second)]).toEqual([["http blocked", "impit ok"], ["impit ok"]]);
});

it("takes a dead page from the archive, passing over a capture of a block page", async () => {
  const wayback = await serveWayback({ 20190304120000: article(), 20240101000000: CHALLENGE });
  useSettings({ steps: ["wayback"], services: { wayback: wayback.url } });
  const url = `${(await serveSite({})).url}/gone`;
  const board = await boardWanting(url);

  const { pages } = await batchFetch(board);

  expect(getFodder(board, pages[0].fodderId)).toMatchObject({
    url,
    text: expect.stringContaining(STORY),
    via: "wayback",
    snapshotUrl: `${wayback.url}/web/20190304120000/${url}`,
    snapshotAt: "2019-03-04T12:00:00.000Z",
  });
  expect(pages[0].notes.join()).toMatch(/archived copy from 2019-03-04.*HTTP 404/);
});

it("names a private source to no archive", async () => {
  const wayback = await serveWayback({ 20190304120000: article() });
  useSettings({ steps: ["wayback"], services: { wayback: wayback.url, archive_today: wayback.url } });
  const board = await newBoard();
  await addFodder(board, { url: `${(await serveSite({})).url}/gone`, private: true });

  expect([(await batchFetch(board)).fetched, (await batchArchiveFetch(board)).fetched]).toEqual([0, 0]);
  expect(wayback.requests).toEqual([]);
});

it("asks archive.today only when told to, and stops at its first captcha", async () => {
  let captcha = true;
  const today = await serve((request, response) => {
    if (captcha) return sendHtml(response, '<div class="g-recaptcha"></div>', 429);
    if (request.url.pathname.startsWith("/20200102030405/")) return sendHtml(response, article());
    redirectTo(request.url.pathname.replace("newest", "20200102030405"))(request, response);
  });
  useSettings({ steps: ["wayback"], services: { wayback: (await serveWayback({})).url, archive_today: today.url } });
  const site = await serveSite({ "/a": 403, "/b": 403 });
  const board = await boardWanting(`${site.url}/a`, `${site.url}/b`);

  await batchFetch(board);
  expect(today.requests).toEqual([]);
  const stopped = await batchArchiveFetch(board, { captchaStrategy: "fail_fast" });
  expect(stopped.pages.map(({ reason }) => /captcha.*interactive/.test(reason))).toEqual([true, true]);
  expect(today.requests).toHaveLength(1);
  expect((await pairsBlockedByFetch(board)).items[0].reason).toContain("HTTP 403");

  captcha = false;
  const { output } = await operate(board.dir, "scrape", { archive: true });
  expect(output.pages).toMatchObject(Array(2).fill({ via: "archive_today", snapshotAt: "2020-01-02T03:04:05.000Z" }));
  expect((await pairsBlockedByFetch(board)).items).toEqual([]);
});

it("tries a passing failure again later, and a lasting one only when told to", async () => {
  useSettings();
  const pages = { "/busy": 503, "/shut": 401 };
  const site = await serveSite(pages);
  const board = await boardWanting(`${site.url}/busy`, `${site.url}/shut`);

  expect(await batchFetch(board)).toMatchObject({ failed: 1, blocked: 1, remaining: 0 });
  expect((await pairsBlockedByFetch(board)).items).toMatchObject([
    { nodeIds: ["lord-byron"], retryAt: expect.any(String), advice: expect.stringContaining("again") },
    { reason: expect.stringContaining("login"), advice: expect.stringContaining("cookies") },
  ]);
  Object.assign(pages, { "/busy": article(), "/shut": article("Another") });
  expect((await batchFetch(board)).pages).toEqual([]);

  vi.setSystemTime(Date.now() + 11 * 60_000);
  onTestFinished(() => void vi.useRealTimers());
  expect((await fodderUnfetched(board)).items).toMatchObject([{ url: `${site.url}/busy` }]);
  expect((await batchFetch(board)).fetched).toBe(1);
  expect((await batchFetch(board, { retry: true })).pages).toMatchObject([{ title: "Another" }]);
});

it("lets a saved copy fill the hole that a blocked page left", async () => {
  useSettings();
  const url = `${(await serveSite({ "/wall": CHALLENGE })).url}/wall`;
  const board = await boardWanting(url);
  const scraped = await operate(board.dir, "scrape");
  const file = join(scratchFolder(), "saved.html");
  writeFileSync(file, article());

  expect(scraped.failed).toBe(true);
  expect((await operate(board.dir, "triage", { queue: "pairsBlockedByFetch" })).text).toMatch(
    /challenge.*ingest FILE --url/,
  );
  await operate(board.dir, "ingest", { paths: [file], url });

  expect(getFodder(board, scraped.output.pages[0].fodderId)).toMatchObject({
    status: "ok",
    targetNodeIds: ["lord-byron"],
  });
  expect((await pairsBlockedByFetch(board)).items).toEqual([]);
});

it("honours robots.txt in the queue, after a redirect too, but not for a page asked for by URL", async () => {
  useSettings();
  const site = await serveSite({
    "/robots.txt": typed("text/plain", "\ufeffUser-agent: *\r\nDisallow: /closed\r\n"),
    "/closed": article(),
    "/open": article(),
    "/moved": redirectTo("/closed"),
  });
  const board = await boardWanting(...["open", "closed", "moved"].map((path) => `${site.url}/${path}`));

  const { pages } = await batchFetch(board);

  const refused = { status: "blocked", reason: expect.stringContaining("robots.txt") };
  expect(pages).toMatchObject([{ status: "ok" }, refused, refused]);
  expect(site.paths().sort()).toEqual(["/moved", "/open", "/robots.txt"]);
  expect((await pairsBlockedByFetch(board)).items[0].advice).toContain("scrape URL");
  expect((await fetchPage(`${site.url}/closed`, { board })).fodderId).toBe(pages[1].fodderId);
});

it("reports a redirect to another host, and follows a meta refresh", async () => {
  useSettings({ allow: ["127.0.0.0/8"] });
  const other = await serveSite({ "/new": article() }, "127.0.0.2");
  const site = await serveSite({
    "/old": redirectTo("/forward"),
    "/forward": `<html><meta http-equiv="refresh" content="0; url=${other.url}/new">`,
  });

  expect(await fetchPage(`${site.url}/old`)).toMatchObject({
    finalUrl: `${other.url}/new`,
    notes: [`Redirected to another host: ${other.url}/new`],
  });
});

it("says which setting lets a private address in, and asks nothing of it until then", async () => {
  useSettings({ steps: ["impit", "browser", "wayback"], allow: [] });
  const site = await serveSite({ "/": article() });

  const pages = [await fetchPage(site.url), await fetchPage(site.url.replace("127.0.0.1", "localhost"))];

  expect(pages).toMatchObject(Array(2).fill({ status: "blocked", reason: expect.stringContaining("network.allow") }));
  expect(site.requests).toEqual([]);
});

it("stops at a page that is too large, even when it took a second step to get at it", async () => {
  useSettings({ steps: ["impit", "browser"], fetch: "max_mib = 0.001" });
  const site = await serve(({ headers }, response) => {
    return headers["user-agent"].includes("Chrome") ? sendHtml(response, STORY.repeat(6)) : sendHtml(response, "", 403);
  });

  const page = await fetchPage(site.url);

  expect([page.reason, stepsOf(page)]).toEqual([
    expect.stringContaining("fetch.max_mib"),
    ["http blocked", "impit failed"],
  ]);
});
