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

const POLL_MS = 250;
const QUIET_MS = 500;
const QUIET_WHEN_SHORT_MS = 1500;
// How long a page may stay busy, or stay a placeholder or a challenge, before it is taken as it is.
const SETTLE_LIMIT_MS = 6000;
const INTERACTIVE_LIMIT_MS = 5 * 60_000;

/** What a tab shows at one moment. */
interface TabState {
  reply: Reply;
  title: string;
  text: string;
  /** No document, script or data request is pending. */
  isIdle: boolean;
}

type CaptureTab = () => Promise<TabState | undefined>;

async function newTab(context: BrowserContext, pageFetch: PageFetch): Promise<Tab> {
  await context.setCookie(...pageFetch.cookies.forBrowser(pageFetch.url)).catch(() => {});
  const tab = await context.newPage();
  await tab.setUserAgent({ userAgent: (await context.browser().userAgent()).replace("Headless", "") });
  return tab.on("dialog", (dialog) => void dialog.dismiss().catch(() => {}));
}

/** Opens the URL, and returns a function that captures the tab's state (undefined during a navigation). */
async function visit(tab: Tab, pageFetch: PageFetch, proxy: GuardProxy): Promise<CaptureTab> {
  const maxBytes = maxBytesOf(pageFetch.settings);
  const loading = new Set<unknown>();
  let main: HTTPResponse | undefined;
  let wanted = pageFetch.url;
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
  await tab.goto(pageFetch.url, { waitUntil: "domcontentloaded", timeout: 0 }).catch((error: unknown) => {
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
  pageFetch: PageFetch,
  watch: (capture: CaptureTab, signal: AbortSignal, context: BrowserContext) => Promise<Reply>,
): Promise<Reply> {
  const proxy = await startGuardProxy(pageFetch.settings.network.allow, 2 * maxBytesOf(pageFetch.settings));
  const opening = browser.createBrowserContext({
    proxyServer: proxy.url,
    proxyBypassList: ["<-loopback>"],
    downloadBehavior: { policy: "deny" },
  });
  const close = (): Promise<void> => opening.then((context) => context.close()).catch(() => {});
  opening.catch(() => {});
  try {
    return await withDeadline(
      { ms: pageFetch.timeoutMs, what: "The browser", signal: pageFetch.signal },
      async (signal) => {
        const context = await opening;
        return watch(await visit(await newTab(context, pageFetch), pageFetch, proxy), signal, context);
      },
    );
  } finally {
    proxy.close();
    await withDeadline({ ms: 2000, what: "Closing the tab" }, close).catch(() => {});
  }
}

function isUnfinished({ reply, title, text }: TabState): boolean {
  const html = markupOf(reply.body);
  if (!/<script|http-equiv=.?refresh/i.test(html)) return false;
  return isPlaceholder(text) || challengeIn({ ...reply, askedUrl: reply.url, html, title, text }) !== undefined;
}

async function settled(capture: CaptureTab, signal: AbortSignal, settleLimitMs: number): Promise<Reply> {
  const start = Date.now();
  let last = { text: "", since: start };
  for (;;) {
    const state = await capture();
    if (!state?.isIdle || state.text !== last.text) last = { text: state?.text ?? "", since: Date.now() };
    const quietMs = last.text.length < VERY_SHORT ? QUIET_WHEN_SHORT_MS : QUIET_MS;
    const isStill = Date.now() - last.since >= quietMs;
    if (state && ((isStill && !isUnfinished(state)) || Date.now() - start > settleLimitMs)) return state.reply;
    await pause(POLL_MS, signal);
  }
}

/** The page as headless Chromium shows it once its scripts have done their work. */
export async function renderPage(pageFetch: PageFetch): Promise<Reply> {
  checkHost(new URL(pageFetch.url).hostname, pageFetch.settings.network.allow);
  const settleLimitMs = Math.min(SETTLE_LIMIT_MS, pageFetch.timeoutMs / 2);
  return withBrowser(pageFetch, (browser) =>
    inGuardedTab(browser, pageFetch, (capture, signal) => settled(capture, signal, settleLimitMs)),
  );
}

/** Shows a service's page in a visible window until the user's actions make `isDone` true. Its cookies are kept. */
export async function renderForPerson(pageFetch: PageFetch, isDone: (reply: Reply) => boolean): Promise<Reply> {
  const allow = [...pageFetch.settings.network.allow, new URL(pageFetch.url).hostname];
  const settings = { ...pageFetch.settings, network: { allow } };
  const browser = await launchBrowser(settings, { visible: true });
  try {
    return await inGuardedTab(
      browser,
      { ...pageFetch, settings, timeoutMs: INTERACTIVE_LIMIT_MS },
      async (capture, signal, context) => {
        for (let state = await capture(); !state || !isDone(state.reply); state = await capture())
          await pause(POLL_MS, signal);
        const reply = await settled(capture, signal, SETTLE_LIMIT_MS);
        const siteCookies = (await context.cookies()).filter(({ domain }) =>
          `.${new URL(reply.url).hostname}`.endsWith(domain),
        );
        pageFetch.cookies.keep(
          reply.url,
          siteCookies.map(({ name, value }) => `${name}=${value}; Path=/`),
        );
        return reply;
      },
    );
  } finally {
    await endBrowser(browser);
  }
}
