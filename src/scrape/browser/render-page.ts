import type { Browser, BrowserContext, HTTPResponse, Page as Tab } from "puppeteer-core";
import { CorkboardError, messageOf } from "../../errors.ts";
import { pause, withDeadline } from "../../net/abort.ts";
import { tooLarge } from "../../net/body.ts";
import type { Reply } from "../../net/client.ts";
import { checkHost } from "../../net/guard.ts";
import { type GuardProxy, startGuardProxy } from "../../net/guard-proxy.ts";
import { toHeaders } from "../../net/transport.ts";
import { isWebUrl } from "../../text/url.ts";
import { isPlaceholder, markupOf } from "../gate/gate.ts";
import { challengeIn } from "../gate/walls.ts";
import { VERY_SHORT } from "../gate/wording.ts";
import { maxBytesOf, type PageFetch, Skipped } from "../step.ts";
import { endBrowser, launchBrowser, withBrowser } from "./launch.ts";
import { showDocument } from "./show-document.ts";

const LOOK_EVERY_MS = 250;
const QUIET_MS = 500;
const QUIET_WHEN_SHORT_MS = 1500;
// How long a page may stay busy, or stay a placeholder or a challenge, before it is taken as it is.
const PATIENCE_MS = 6000;
const PERSON_LIMIT_MS = 5 * 60_000;

/** What a tab shows at one moment. */
interface View {
  reply: Reply;
  title: string;
  text: string;
  /** No script or data is on its way. */
  isIdle: boolean;
}

type Look = () => Promise<View | undefined>;

async function newTab(context: BrowserContext, job: PageFetch): Promise<Tab> {
  await context.setCookie(...job.cookies.forBrowser(job.url)).catch(() => {});
  const tab = await context.newPage();
  await tab.setUserAgent({ userAgent: (await context.browser().userAgent()).replace("Headless", "") });
  return tab.on("dialog", (dialog) => void dialog.dismiss().catch(() => {}));
}

/** Opens the job's address, and gives a way to look at the tab. A look in the middle of a navigation sees nothing. */
async function visit(tab: Tab, job: PageFetch, proxy: GuardProxy): Promise<Look> {
  const maxBytes = maxBytesOf(job.settings);
  const loading = new Set<unknown>();
  let main: HTTPResponse | undefined;
  let wanted = job.url;
  tab.on("request", (request) => {
    if (request.isNavigationRequest() && request.frame() === tab.mainFrame()) wanted = request.url();
    if (["document", "script", "xhr", "fetch"].includes(request.resourceType())) loading.add(request);
  });
  tab.on("requestfinished", (request) => void loading.delete(request));
  tab.on("requestfailed", (request) => void loading.delete(request));
  tab.on("response", (response) => {
    if (response.request().isNavigationRequest() && response.frame() === tab.mainFrame()) main = response;
  });
  const failure = (cause: string): CorkboardError => {
    return proxy.failureFor(wanted) ?? new CorkboardError("network_failed", `The browser could not load it: ${cause}.`);
  };
  await tab.goto(job.url, { waitUntil: "domcontentloaded", timeout: 0 }).catch((error: unknown) => {
    const code = /net::\w+/.exec(messageOf(error))?.[0];
    if (code && code !== "net::ERR_HTTP_RESPONSE_CODE_FAILURE") throw failure(code);
  });

  return async () => {
    if (tab.isClosed() || !tab.browser().connected) throw failure("it was closed");
    const shown = await tab.evaluate(showDocument, maxBytes).catch(() => undefined);
    if (!shown || !main) return undefined;
    const status = main.status();
    const headers = toHeaders(main.headers());
    if (!isWebUrl(shown.url)) {
      if (status < 400) throw failure("it led to an error page");
      return { reply: { url: wanted, status, headers, body: Buffer.from("") }, title: "", text: "", isIdle: true };
    }
    if (shown.html === undefined) throw tooLarge(maxBytes);
    if (!/html/.test(shown.contentType)) throw new Skipped("It is not a web page.");
    headers.set("content-type", "text/html; charset=utf-8");
    const reply = { url: shown.url, status, headers, body: Buffer.from(shown.html) };
    return { reply, title: shown.title, text: shown.text, isIdle: loading.size === 0 };
  };
}

/** Runs `watch` on a tab that shares nothing with any other, and whose every request passes the address guard. */
async function inGuardedTab(
  browser: Browser,
  job: PageFetch,
  watch: (look: Look, signal: AbortSignal, context: BrowserContext) => Promise<Reply>,
): Promise<Reply> {
  const proxy = await startGuardProxy(job.settings.network.allow, 2 * maxBytesOf(job.settings));
  const opening = browser.createBrowserContext({
    proxyServer: proxy.url,
    proxyBypassList: ["<-loopback>"],
    downloadBehavior: { policy: "deny" },
  });
  const close = (): Promise<void> => opening.then((context) => context.close()).catch(() => {});
  opening.catch(() => {});
  try {
    return await withDeadline({ ms: job.timeoutMs, what: "The browser", signal: job.signal }, async (signal) => {
      const context = await opening;
      return watch(await visit(await newTab(context, job), job, proxy), signal, context);
    });
  } finally {
    proxy.close();
    await withDeadline({ ms: 2000, what: "Closing the tab" }, close).catch(() => {});
  }
}

function isUnfinished({ reply, title, text }: View): boolean {
  const html = markupOf(reply.body);
  if (!/<script|http-equiv=.?refresh/i.test(html)) return false;
  return isPlaceholder(text) || challengeIn({ ...reply, askedUrl: reply.url, html, title, text }) !== undefined;
}

async function settled(look: Look, signal: AbortSignal, patienceMs: number): Promise<Reply> {
  const start = Date.now();
  let last = { text: "", since: start };
  for (;;) {
    const view = await look();
    if (!view?.isIdle || view.text !== last.text) last = { text: view?.text ?? "", since: Date.now() };
    const quietMs = last.text.length < VERY_SHORT ? QUIET_WHEN_SHORT_MS : QUIET_MS;
    const isStill = Date.now() - last.since >= quietMs;
    if (view && ((isStill && !isUnfinished(view)) || Date.now() - start > patienceMs)) return view.reply;
    await pause(LOOK_EVERY_MS, signal);
  }
}

/** The page as headless Chromium shows it once its scripts have done their work. */
export async function renderPage(job: PageFetch): Promise<Reply> {
  checkHost(new URL(job.url).hostname, job.settings.network.allow);
  const patienceMs = Math.min(PATIENCE_MS, job.timeoutMs / 2);
  return withBrowser(job, (browser) => inGuardedTab(browser, job, (look, signal) => settled(look, signal, patienceMs)));
}

/** Shows a service's page in a window, until the person has got it to where `isDone` holds. Its cookies are kept. */
export async function renderForPerson(job: PageFetch, isDone: (reply: Reply) => boolean): Promise<Reply> {
  const allow = [...job.settings.network.allow, new URL(job.url).hostname];
  const settings = { ...job.settings, network: { allow } };
  const browser = await launchBrowser(settings, { visible: true });
  try {
    return await inGuardedTab(
      browser,
      { ...job, settings, timeoutMs: PERSON_LIMIT_MS },
      async (look, signal, context) => {
        for (let view = await look(); !view || !isDone(view.reply); view = await look())
          await pause(LOOK_EVERY_MS, signal);
        const reply = await settled(look, signal, PATIENCE_MS);
        const earned = (await context.cookies()).filter(({ domain }) =>
          `.${new URL(reply.url).hostname}`.endsWith(domain),
        );
        job.cookies.keep(
          reply.url,
          earned.map(({ name, value }) => `${name}=${value}; Path=/`),
        );
        return reply;
      },
    );
  } finally {
    await endBrowser(browser);
  }
}
