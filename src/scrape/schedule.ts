import type { Settings } from "../config/settings.ts";
import { codeOf } from "../errors.ts";
import { pause } from "../net/abort.ts";
import { openSiteWaits, type SiteWaits, siteNamer } from "./site-waits.ts";

const MAX_IN_FLIGHT_PER_SITE = 4;
// A batch does not wait out a longer Retry-After: the site's other pages are postponed instead.
const MAX_COOLDOWN_MS = 60_000;
// Timers fire late. Making up for this much keeps a high requests_rps within reach.
const TIMER_SLACK_MS = 10;
// Yield to the event loop this often, so that skipping thousands of pages does not freeze the host.
const VISITS_PER_YIELD = 100;

/** Callbacks by which one page's fetch reports to the scheduler about its site. */
export interface SitePacer {
  /** A request is going out to the site. The next page waits from here, for at least `crawlDelayMs`. */
  asking(crawlDelayMs: number): void;
  /** Waits until the site may be asked again, for a later page of the same article. False in a long cooldown. */
  waitForTurn(): Promise<boolean>;
  /** The site asked for a cooldown of this length. */
  hold(ms: number): void;
}

interface Schedule<Item> {
  settings: Settings;
  waitMs: number;
  signal?: AbortSignal;
  /** How many pages may be in flight right now. Default: fetch.concurrency. */
  capacity?(): number;
  /** Checked before each wait, so that none is spent on a page that somebody else has taken. */
  isWanted?(item: Item): boolean;
  work(item: Item, turn: SitePacer): Promise<void>;
  /** Called instead of `work` while the site is in a long cooldown. */
  putOff(item: Item, ms: number): void;
}

interface Site<Item> {
  name: string;
  /** The pages still to fetch, in reverse order. */
  left: Item[];
  inFlight: number;
  /** The site is in the ready list, is waiting on a timer, or has a page whose first request has not been sent. */
  scheduled: boolean;
  waitMs: number;
  cooldownUntil: number;
}

class Dispatcher<Item> {
  readonly #schedule: Schedule<Item>;
  readonly #waits: SiteWaits;
  /**
   * Sites that may be due, taken from the end. The one with most pages left goes first, as it decides the total time.
   */
  readonly #ready: Site<Item>[];
  readonly #timers = new Set<NodeJS.Timeout>();
  readonly #inFlight = new Set<Promise<void>>();
  readonly #errors: unknown[] = [];
  #nextStart = performance.now();
  #wake = (): void => {};

  constructor(sites: Site<Item>[], schedule: Schedule<Item>, waits: SiteWaits) {
    this.#ready = sites.toReversed().sort((a, b) => a.left.length - b.left.length);
    this.#schedule = schedule;
    this.#waits = waits;
  }

  async run(): Promise<void> {
    const { signal } = this.#schedule;
    const wake = (): void => this.#wake();
    signal?.addEventListener("abort", wake);
    await this.#dispatch().catch((error: unknown) => this.#errors.push(error));
    signal?.removeEventListener("abort", wake);
    for (const timer of this.#timers) clearTimeout(timer);
    await Promise.all(this.#inFlight);
    if (this.#errors.length > 0) throw this.#errors[0];
  }

  async #dispatch(): Promise<void> {
    const { signal, settings, capacity = () => settings.fetch.concurrency } = this.#schedule;
    for (let visits = 1; !signal?.aborted && this.#errors.length === 0; visits++) {
      if (this.#ready.length + this.#timers.size + this.#inFlight.size === 0) return;
      const early = this.#nextStart - performance.now();
      if (this.#ready.length === 0 || this.#inFlight.size >= capacity()) await this.#sleep();
      else if (early > 0 || visits % VISITS_PER_YIELD === 0) await this.#sleep(Math.max(0, early));
      else this.#visit(this.#ready.pop() as Site<Item>);
    }
  }

  /** Ends early when anything changes. */
  #sleep(ms?: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = ms === undefined ? undefined : setTimeout(resolve, Math.ceil(ms));
      this.#wake = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }

  #visit(site: Site<Item>): void {
    const item = site.left.at(-1) as Item;
    const cooldownMs = site.cooldownUntil - Date.now();
    const isWanted = this.#schedule.isWanted?.(item) ?? true;
    if (!isWanted || cooldownMs > MAX_COOLDOWN_MS) {
      site.left.pop();
      if (isWanted) this.#schedule.putOff(item, cooldownMs);
      this.#release(site);
      return;
    }
    // Claim the site's turn last, when there is free capacity, so that the request follows at once.
    const wait = cooldownMs > 0 ? cooldownMs : this.#waits.claim(site.name, site.waitMs);
    if (wait > 0) this.#requeueAfter(site, wait);
    else this.#start(site, site.left.pop() as Item);
  }

  #requeueAfter(site: Site<Item>, ms: number): void {
    const timer = setTimeout(() => {
      this.#timers.delete(timer);
      this.#release(site);
    }, ms);
    this.#timers.add(timer);
  }

  #release(site: Site<Item>): void {
    site.scheduled = site.left.length > 0 && site.inFlight < MAX_IN_FLIGHT_PER_SITE;
    if (site.scheduled) {
      const place = this.#ready.findLastIndex((other) => other.left.length <= site.left.length) + 1;
      this.#ready.splice(place, 0, site);
    }
    this.#wake();
  }

  #start(site: Site<Item>, item: Item): void {
    const { settings, signal } = this.#schedule;
    const gapMs = 1000 / settings.rate_limits.requests_rps;
    this.#nextStart = Math.max(this.#nextStart, performance.now() - TIMER_SLACK_MS) + gapMs;
    site.inFlight++;
    let hasAsked = false;
    const turn: SitePacer = {
      // The next page's wait starts when this one's request goes out, not when its reply is in.
      asking: (crawlDelayMs) => {
        site.waitMs = Math.max(site.waitMs, crawlDelayMs);
        this.#waits.touch(site.name);
        if (!hasAsked) this.#release(site);
        hasAsked = true;
      },
      waitForTurn: async () => {
        const left = (): number => {
          const cooldownMs = site.cooldownUntil - Date.now();
          return cooldownMs > 0 ? cooldownMs : this.#waits.claim(site.name, site.waitMs);
        };
        for (let ms = left(); ms > 0; ms = left()) {
          if (site.cooldownUntil - Date.now() > MAX_COOLDOWN_MS) return false;
          await pause(ms, signal);
        }
        return true;
      },
      hold: (ms) => {
        site.cooldownUntil = Math.max(site.cooldownUntil, Date.now() + ms);
      },
    };
    const running = this.#schedule
      .work(item, turn)
      .then(() => {
        // No request was sent (robots.txt may forbid the page), so the site's next page need not wait.
        if (!hasAsked) this.#waits.releaseClaim(site.name);
      })
      .catch((error: unknown) => {
        if (!signal?.aborted || codeOf(error) !== "cancelled") this.#errors.push(error);
      })
      .then(() => {
        this.#inFlight.delete(running);
        site.inFlight--;
        if (!hasAsked || !site.scheduled) this.#release(site);
        this.#wake();
      });
    this.#inFlight.add(running);
  }
}

/**
 * Runs `work` on each page, rate-limiting each site independently. It returns early when cancelled. If `work` throws,
 * nothing more is started, and the error is rethrown once the pages in flight are done.
 */
export async function runSchedule<Item extends { url: string }>(
  items: Item[],
  schedule: Schedule<Item>,
): Promise<void> {
  if (items.length === 0) return;
  const siteOf = await siteNamer();
  const pages = new Map<string, Item[]>();
  for (const item of items) {
    const name = siteOf(item.url);
    if (!pages.get(name)?.push(item)) pages.set(name, [item]);
  }
  const sites = [...pages].map(([name, own]) => {
    return { name, left: own.reverse(), inFlight: 0, scheduled: true, waitMs: schedule.waitMs, cooldownUntil: 0 };
  });
  const waits = openSiteWaits();
  try {
    await new Dispatcher(sites, schedule, waits).run();
  } finally {
    waits.close();
  }
}
