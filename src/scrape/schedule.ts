import pLimit from "p-limit";
import type { Settings } from "../config/settings.ts";
import { codeOf } from "../errors.ts";
import { pause } from "../net/abort.ts";
import { openSiteWaits, type SiteWaits, siteNamer } from "./site-waits.ts";

const PAGES_AT_ONCE_ON_A_SITE = 4;
// A batch does not sit out a longer Retry-After: the site's other pages are put off instead.
const LONGEST_HOLD_MS = 60_000;

/** What the work on one page tells the schedule about its site. */
export interface Turn {
  /** A request is going out to the site. The next page waits from here, for at least `crawlDelayMs`. */
  asking(crawlDelayMs: number): void;
  /** The site asked to be left alone for this long. */
  hold(ms: number): void;
}

export interface Schedule<Item> {
  settings: Settings;
  waitMs: number;
  signal?: AbortSignal;
  /** Default: this user's own. */
  waits?: SiteWaits;
  /** Checked before each wait, so that none is spent on a page that somebody else has taken. */
  isWanted?(item: Item): boolean;
  work(item: Item, turn: Turn): Promise<void>;
  /** Called instead of `work` while the site wants a long rest. */
  putOff(item: Item, ms: number): void;
}

interface Shared<Item> extends Schedule<Item> {
  waits: SiteWaits;
  /** Runs once the limits over all sites allow. */
  admit(work: () => Promise<void>): Promise<void>;
}

async function runSite<Item>(site: string, items: Item[], shared: Shared<Item>): Promise<void> {
  const { waits, signal } = shared;
  const inHand = new Set<Promise<void>>();
  let { waitMs } = shared;
  let heldUntil = 0;
  const awaitTurn = async (item: Item): Promise<boolean> => {
    while (!signal?.aborted && shared.isWanted?.(item) !== false) {
      const held = heldUntil - Date.now();
      if (held > LONGEST_HOLD_MS) {
        shared.putOff(item, held);
        break;
      }
      const left = held > 0 ? held : await waits.claim(site, waitMs);
      if (left <= 0) return true;
      await pause(left, signal);
    }
    return false;
  };
  try {
    for (const item of items) {
      while (inHand.size >= PAGES_AT_ONCE_ON_A_SITE) await Promise.race(inHand);
      if (!(await awaitTurn(item))) continue;
      // The next page's wait starts when this one's request goes out, not when its reply is in.
      await new Promise<void>((started) => {
        const turn: Turn = {
          asking(crawlDelayMs): void {
            waitMs = Math.max(waitMs, crawlDelayMs);
            waits.touch(site);
            started();
          },
          hold(ms): void {
            heldUntil = Math.max(heldUntil, Date.now() + ms);
          },
        };
        const running = shared
          .admit(() => shared.work(item, turn))
          .then(() => {
            inHand.delete(running);
            started();
          });
        inHand.add(running);
      });
    }
  } finally {
    await Promise.all(inHand);
  }
}

/**
 * Works through pages, each site at its own pace and none held up by another. It returns early when cancelled. If
 * `work` throws, nothing more is started, and the error comes once the pages in hand are done.
 */
export async function runSchedule<Item extends { url: string }>(
  items: Item[],
  schedule: Schedule<Item>,
): Promise<void> {
  if (items.length === 0) return;
  const siteOf = await siteNamer();
  const sites = new Map<string, Item[]>();
  for (const item of items) {
    const site = siteOf(item.url);
    if (!sites.get(site)?.push(item)) sites.set(site, [item]);
  }

  const failing = new AbortController();
  const signal = AbortSignal.any([failing.signal, ...(schedule.signal ? [schedule.signal] : [])]);
  const fail = (error: unknown): void => {
    if (!signal.aborted || codeOf(error) !== "cancelled") failing.abort(error);
  };
  const slots = pLimit(schedule.settings.fetch.concurrency);
  const gapMs = 1000 / schedule.settings.rate_limits.requests_rps;
  let nextStart = 0;
  const admit = (work: () => Promise<void>): Promise<void> =>
    slots(async () => {
      const start = Math.max(nextStart, performance.now());
      nextStart = start + gapMs;
      await pause(start - performance.now(), signal);
      await work();
    }).catch(fail);

  const waits = schedule.waits ?? openSiteWaits();
  await Promise.all(
    [...sites].map(([site, own]) => runSite(site, own, { ...schedule, signal, waits, admit }).catch(fail)),
  );
  if (!schedule.waits) waits.close();
  if (failing.signal.aborted) throw failing.signal.reason;
}
