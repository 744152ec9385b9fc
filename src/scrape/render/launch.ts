import pLimit from "p-limit";
import type { Browser } from "puppeteer-core";
import type { Settings } from "../../config/settings.ts";
import { messageOf } from "../../errors.ts";
import { unlessAborted, withDeadline } from "../../net/abort.ts";
import { oneLine } from "../../text/printable.ts";
import { Skipped } from "../step.ts";
import { findBrowser, missingBrowser } from "./executable.ts";
import { newProfile, removeProfile } from "./profile.ts";

const TABS = 6;
const IDLE_MS = 60_000;
const START_LIMIT_MS = 60_000;
const CLOSE_LIMIT_MS = 3000;
const LONGEST_TEMP_PATH = 60;

const FLAGS = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
  "--no-first-run",
  "--disable-blink-features=AutomationControlled",
  "--js-flags=--max-old-space-size=512",
  // Each page has its own guard proxy. Chromium's own traffic goes to an unresolvable proxy, and all DNS is blocked.
  "--proxy-server=http://nowhere.invalid",
  "--proxy-bypass-list=<-loopback>",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
  "--webrtc-ip-handling-policy=disable_non_proxied_udp",
  "--force-webrtc-ip-handling-policy=disable_non_proxied_udp",
  "--disable-features=MediaRouter,WebRtcHideLocalIpsWithMdns,DnsOverHttps",
];

const tabs = pLimit(TABS);
let shared: Promise<Browser> | undefined;
let idleTimer: NodeJS.Timeout | undefined;

/** Starts a browser that cannot keep this process alive, or outlive it. */
export async function launchBrowser(settings: Settings, options: { visible: boolean }): Promise<Browser> {
  const executablePath = findBrowser(settings);
  if (!executablePath) throw new Skipped(missingBrowser(settings), { hint: true });
  const { launch } = await import("puppeteer-core");
  const profile = newProfile();
  const browser = await launch({
    userDataDir: profile,
    // Keep temporary files in the profile so both are removed together, unless Chromium's socket path would be too
    // long.
    env: { ...process.env, ...(profile.length <= LONGEST_TEMP_PATH && { TMPDIR: profile }) },
    executablePath,
    headless: !options.visible,
    // Chromium quits when its pipe closes, which happens however this process ends.
    pipe: true,
    handleSIGINT: false,
    handleSIGTERM: false,
    handleSIGHUP: false,
    timeout: START_LIMIT_MS,
    defaultViewport: options.visible ? null : { width: 1280, height: 1600 },
    ignoreDefaultArgs: ["--enable-automation", "--disable-popup-blocking"],
    args: [
      ...FLAGS,
      ...(options.visible ? [] : ["--disable-gpu", "--blink-settings=imagesEnabled=false"]),
      ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
    ],
  }).catch((error: unknown) => {
    removeProfile(profile);
    throw new Skipped(`The browser did not start: ${oneLine(messageOf(error), 200)}`, { hint: true });
  });
  const child = browser.process();
  const cleanUp = (): void => {
    process.off("exit", cleanUp);
    removeProfile(profile);
  };
  // puppeteer's own exit listener comes first, and kills the browser.
  process.once("exit", cleanUp);
  child?.once("exit", cleanUp);
  for (const handle of [child, ...(child?.stdio ?? [])]) (handle as { unref?(): void } | null)?.unref?.();
  return browser;
}

export async function endBrowser(browser: Browser): Promise<void> {
  await withDeadline({ ms: CLOSE_LIMIT_MS, what: "Closing the browser" }, () => browser.close()).catch(() => {
    browser.process()?.kill("SIGKILL");
  });
}

/** Closes the shared browser, if there is one. The next page that needs it starts another. */
export async function closeBrowser(): Promise<void> {
  const closing = shared;
  shared = undefined;
  clearTimeout(idleTimer);
  await closing?.then(endBrowser, () => {});
}

function sharedBrowser(settings: Settings): Promise<Browser> {
  if (shared) return shared;
  const starting = launchBrowser(settings, { visible: false });
  const forget = (): void => {
    if (shared === starting) shared = undefined;
  };
  starting.then((browser) => browser.once("disconnected", forget), forget);
  shared = starting;
  return starting;
}

/** Runs `work` with the shared browser, once one of its tabs is free. */
export function withBrowser<Result>(
  { settings, signal }: { settings: Settings; signal?: AbortSignal },
  work: (browser: Browser) => Promise<Result>,
): Promise<Result> {
  const queued = tabs(async () => {
    signal?.throwIfAborted();
    clearTimeout(idleTimer);
    try {
      return await work(await sharedBrowser(settings));
    } finally {
      clearTimeout(idleTimer);
      idleTimer = setTimeout(() => tabs.activeCount === 0 && closeBrowser(), IDLE_MS).unref();
    }
  });
  return unlessAborted(queued, signal && AbortSignal.any([signal]));
}
