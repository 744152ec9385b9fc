import { execFileSync } from "node:child_process";
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, it, onTestFinished, vi } from "vitest";
import { packagePath } from "../../src/config/package.ts";
import { loadSettings } from "../../src/config/settings.ts";
import { addFodder, batchArchiveFetch, batchFetch, fetchPage, getFodder } from "../../src/index.ts";
import { importCookies } from "../../src/scrape/cookie-file.ts";
import { findBrowser } from "../../src/scrape/render/executable.ts";
import { closeBrowser, withBrowser } from "../../src/scrape/render/launch.ts";
import { newBoard } from "../support/board.ts";
import { cliJson, startCli } from "../support/cli.ts";
import { operate } from "../support/operations.ts";
import { startPi } from "../support/pi.ts";
import { scratchFolder } from "../support/scratch.ts";
import { sendHtml, serve } from "../support/server.ts";
import { article, CHALLENGE, redirectTo, STORY, serveSite, serveWayback, stepsOf, useSettings } from "./sites.ts";

const PATIENCE = { timeout: 90_000 };

const app = (script = "") => `<html><title>App</title><div id="root"></div><script>${script};
  fetch("/data").then((reply) => reply.json()).then(({ story }) => {
    document.getElementById("root").innerHTML = "<article><p>" + [story, story, story].join("</p><p>Again: ") + "</p></article>";
  })</script></html>`;

const COMPONENTS = `<title>Card</title><story-card><span>${STORY}</span></story-card><script>
  document.querySelector("story-card").attachShadow({ mode: "open" }).innerHTML = "<p>Mary wrote: <slot></slot></p>"</script>`;

/** The live processes that were started with this temporary folder. */
function browsersIn(folder: string): string[] {
  const lines = execFileSync("ps", ["-axww", "-o", "stat=,command="], { encoding: "utf8" }).split("\n");
  return lines.filter((line) => line.includes(folder) && !line.trim().startsWith("Z"));
}

it("says how to get a browser when there is none, in the page's reason and in doctor", async () => {
  useSettings({ steps: ["browser"], fetch: 'browser_path = "/no/such/chrome"' });
  vi.stubEnv("PUPPETEER_EXECUTABLE_PATH", "");
  const site = await serveSite({ "/": app() });

  const page = await fetchPage(site.url);
  const { output } = await operate(scratchFolder(), "doctor");

  expect(stepsOf(page)).toEqual(["http failed", "browser skipped"]);
  expect(page.reason).toMatch(/empty script shell.*install Chrome or Chromium, or correct fetch.browser_path/);
  expect(output.checks.find(({ name }) => name === "browser")).toMatchObject({ status: "warning" });
});

describe.skipIf(!findBrowser(loadSettings()))("with Chromium (skipped where none is installed)", PATIENCE, () => {
  afterAll(closeBrowser);

  it("reads a script-rendered page with the user's cookie, guards its sub-requests, and remembers the way in", async () => {
    useSettings({ steps: ["browser"], fetch: "timeout_s = 80" });
    const inner = await serveSite({}, "127.0.0.2");
    const probes = `fetch("${inner.url}/xhr").catch(() => {}); fetch("/hop").catch(() => {});
      new WebSocket("${inner.url.replace("http", "ws")}/ws"); navigator.sendBeacon("${inner.url}/beacon");
      document.body.append(Object.assign(document.createElement("iframe"), { src: "${inner.url}/frame" }))`;
    const site = await serveSite({
      "/a": app(probes),
      "/b": COMPONENTS,
      "/data": { story: STORY },
      "/hop": redirectTo(inner.url),
    });
    const file = join(scratchFolder(), "cookies.txt");
    writeFileSync(file, "127.0.0.1\tFALSE\t/\tFALSE\t0\tsid\tmine\n");
    importCookies(file);

    const [first, second] = [await fetchPage(`${site.url}/a`), await fetchPage(`${site.url}/b`)];

    expect(first).toMatchObject({ status: "ok", via: "browser", markdown: expect.stringContaining(STORY) });
    expect([stepsOf(first), stepsOf(second)]).toEqual([["http failed", "browser ok"], ["browser ok"]]);
    expect(second.markdown).toBe(`Mary wrote: ${STORY}`);
    expect(site.paths()).toContain("/hop");
    expect(site.requests.find(({ url }) => url.pathname === "/data").headers.cookie).toBe("sid=mine");
    expect(inner.requests).toEqual([]);
  });

  it("never stores a challenge sent with status 200, and waits out one that clears by itself", async () => {
    useSettings({ steps: ["impit", "browser"] });
    const clearing = CHALLENGE.replace("</script>", 'setTimeout(() => location.replace("/story"), 300)</script>');
    const walled = await serveSite({ "/wall": CHALLENGE });
    const slow = await serveSite({ "/wall": clearing, "/story": app(), "/data": { story: STORY } });
    const board = await newBoard();
    const { fodderId } = await addFodder(board, { url: `${walled.url}/wall` });
    await addFodder(board, { url: `${slow.url}/wall` });

    const { pages } = await batchFetch(board);

    expect(pages.map(stepsOf)).toEqual([
      ["http blocked", "impit blocked", "browser blocked"],
      ["http blocked", "impit blocked", "browser ok"],
    ]);
    expect(getFodder(board, fodderId)).toMatchObject({
      status: "blocked",
      text: "",
      reason: expect.stringContaining("Cloudflare"),
    });
  });

  it("leaves archive.today's captcha to the person, in a window, and uses what they earned for the next page", async () => {
    // There is no screen and no person here: the window is a headless one, and the stand-in's captcha solves itself.
    const headless = join(scratchFolder(), "browser");
    writeFileSync(headless, `#!/bin/sh\nexec "${findBrowser(loadSettings())}" --headless --disable-gpu "$@"`, {
      mode: 0o755,
    });
    vi.stubEnv("PUPPETEER_EXECUTABLE_PATH", headless);
    const solving =
      '<div class="g-recaptcha"></div><script>document.cookie = "solved=1; path=/"; location.reload()</script>';
    const today = await serve(({ headers }, response) => {
      return headers.cookie === "solved=1" ? sendHtml(response, article()) : sendHtml(response, solving, 429);
    });
    useSettings({ services: { wayback: (await serveWayback({})).url, archive_today: today.url } });
    const urls = ["https://gazette.test/a", "https://gazette.test/b"];

    const { pages } = await batchArchiveFetch(await newBoard(), { urls, captchaStrategy: "interactive" });

    expect(pages).toMatchObject(Array(2).fill({ via: "archive_today", title: "The summer at Geneva" }));
    expect(today.requests.at(-1).headers).toMatchObject({
      cookie: "solved=1",
      "user-agent": expect.stringMatching(/^corkboard/),
    });
  });

  it("shares one browser among six tabs, and closes it after 60 s idle", async () => {
    const job = { settings: loadSettings() };
    const browser = await withBrowser(job, async (started) => started);
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    onTestFinished(() => void vi.useRealTimers());
    const gate = Promise.withResolvers();
    const given = [];
    const work = Array.from({ length: 9 }, () => withBrowser(job, (each) => given.push(each) && gate.promise));

    await vi.advanceTimersByTimeAsync(120_000);
    expect(given.map((each) => each === browser)).toEqual(Array(6).fill(true));
    gate.resolve(undefined);
    await Promise.all(work);
    await vi.advanceTimersByTimeAsync(59_000);
    expect(await browser.version()).toMatch(/\d/);
    const closed = new Promise((resolve) => browser.once("disconnected", resolve));
    await vi.advanceTimersByTimeAsync(2000);
    await closed;
  });

  it("leaves no browser and no file when the command ends", async () => {
    useSettings({ steps: ["browser"], fetch: "timeout_s = 80" });
    const site = await serveSite({ "/": app(), "/data": { story: STORY } });
    const TMPDIR = scratchFolder();

    const { pages } = await cliJson(["scrape", site.url], { env: { TMPDIR } });

    expect(pages[0].via).toBe("browser");
    await expect.poll(() => browsersIn(TMPDIR), PATIENCE).toEqual([]);
    expect(readdirSync(TMPDIR).filter((name) => /browser|chrom/i.test(name))).toEqual([]);
  });

  it("does not outlive a parent killed with SIGKILL in the middle of a page", async () => {
    useSettings({ steps: ["browser"], fetch: "timeout_s = 80" });
    const asked = Promise.withResolvers();
    const site = await serveSite({ "/": app(), "/data": asked.resolve });
    const TMPDIR = scratchFolder();
    const { child } = startCli(["scrape", site.url], { env: { TMPDIR } });

    await asked.promise;
    expect(browsersIn(TMPDIR)).not.toEqual([]);
    child.kill("SIGKILL");

    await expect.poll(() => browsersIn(TMPDIR), PATIENCE).toEqual([]);
  });

  it("serves pi with another extension's hook, and closes when the session ends though pi lives on", async () => {
    useSettings({ steps: ["browser"], fetch: "timeout_s = 80" });
    const site = await serveSite({ "/": app(), "/data": { story: STORY } });
    const TMPDIR = scratchFolder();
    const extension = join(scratchFolder(), "hook.ts");
    const hook = '{ afterExtract: () => ({ title: "Hooked" }) }';
    writeFileSync(
      extension,
      `export default (pi) => { pi.events.on("corkboard:hooks", ({ register }) => register(${hook})); }`,
    );
    const pi = await startPi({ cwd: scratchFolder(), args: ["-e", packagePath(), "-e", extension], env: { TMPDIR } });

    const { text } = await pi.call("corkboard_scrape", { urls: [site.url] });
    expect(text).toMatch(/^# Hooked\n.*via browser[\s\S]*Percy Shelley met/);
    expect(browsersIn(TMPDIR)).not.toEqual([]);
    pi.send({ type: "new_session" });

    await expect.poll(() => browsersIn(TMPDIR), { timeout: 40_000 }).toEqual([]);
  });
});
