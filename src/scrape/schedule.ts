import type { Settings } from "../config/settings.ts";
import { codeOf } from "../errors.ts";
import { openSiteWaits, type SiteWaits, siteNamer } from "./site-waits.ts";

const PAGES_AT_ONCE_ON_A_SITE = 4;
// A batch does not sit out a longer Retry-After: the site's other pages are put off instead.
const LONGEST_HOLD_MS = 60_000;
// Timers fire late. Making up for this much keeps a high requests_rps within reach.
const TIMER_SLACK_MS = 10;
// Passing over thousands of pages must not freeze the host.
const VISITS_BETWEEN_BREAKS = 100;

/** What the work on one page tells the schedule about its site. */
export interface Turn {
  /** A request is going out to the site. The next page waits from here, for at least `crawlDelayMs`. */
  asking(crawlDelayMs: number): void;
  /** The site asked to be left alone for this long. */
  hold(ms: number): void;
}

interface Schedule<Item> {
  settings: Settings;
  waitMs: number;
  signal?: AbortSignal;
  /** How many pages may be in hand just now. Default: fetch.concurrency. */
  capacity?(): number;
  /** Checked before each wait, so that none is spent on a page that somebody else has taken. */
  isWanted?(item: Item): boolean;
  work(item: Item, turn: Turn): Promise<void>;
  /** Called instead of `work` while the site wants a long rest. */
  putOff(item: Item, ms: number): void;
}

interface Site<Item> {
  name: string;
  /** The next page is the last. */
  left: Item[];
  inHand: number;
  /** It is in line, is resting, or has a page whose first request has not gone out. */
  engaged: boolean;
  waitMs: number;
  heldUntil: number;
}

class Dispatcher<Item> {
  readonly #schedule: Schedule<Item>;
  readonly #waits: SiteWaits;
  /** Sites that may be due. The one with most pages left is last and goes first, for it decides when the batch ends. */
  readonly #line: Site<Item>[];
  readonly #rests = new Set<NodeJS.Timeout>();
  readonly #inHand = new Set<Promise<void>>();
  readonly #errors: unknown[] = [];
  #nextStart = performance.now();
  #wake = (): void => {};

  constructor(sites: Site<Item>[], schedule: Schedule<Item>, waits: SiteWaits) {
    this.#line = sites.toReversed().sort((a, b) => a.left.length - b.left.length);
    this.#schedule = schedule;
    this.#waits = waits;
  }

  async run(): Promise<void> {
    const { signal } = this.#schedule;
    const wake = (): void => this.#wake();
    signal?.addEventListener("abort", wake);
    await this.#dispatch().catch((error: unknown) => this.#errors.push(error));
    signal?.removeEventListener("abort", wake);
    for (const timer of this.#rests) clearTimeout(timer);
    await Promise.all(this.#inHand);
    if (this.#errors.length > 0) throw this.#errors[0];
  }

  async #dispatch(): Promise<void> {
    const { signal, settings, capacity = () => settings.fetch.concurrency } = this.#schedule;
    for (let visits = 1; !signal?.aborted && this.#errors.length === 0; visits++) {
      if (this.#line.length + this.#rests.size + this.#inHand.size === 0) return;
      const early = this.#nextStart - performance.now();
      if (this.#line.length === 0 || this.#inHand.size >= capacity()) await this.#sleep();
      else if (early > 0 || visits % VISITS_BETWEEN_BREAKS === 0) await this.#sleep(Math.max(0, early));
      else this.#visit(this.#line.pop() as Site<Item>);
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
    const held = site.heldUntil - Date.now();
    const isWanted = this.#schedule.isWanted?.(item) ?? true;
    if (!isWanted || held > LONGEST_HOLD_MS) {
      site.left.pop();
      if (isWanted) this.#schedule.putOff(item, held);
      this.#release(site);
      return;
    }
    // The turn is claimed last, with a place in hand, so that the request follows it at once.
    const wait = held > 0 ? held : this.#waits.claim(site.name, site.waitMs);
    if (wait > 0) this.#rest(site, wait);
    else this.#start(site, site.left.pop() as Item);
  }

  #rest(site: Site<Item>, ms: number): void {
    const timer = setTimeout(() => {
      this.#rests.delete(timer);
      this.#release(site);
    }, ms);
    this.#rests.add(timer);
  }

  #release(site: Site<Item>): void {
    site.engaged = site.left.length > 0 && site.inHand < PAGES_AT_ONCE_ON_A_SITE;
    if (site.engaged) {
      const place = this.#line.findLastIndex((other) => other.left.length <= site.left.length) + 1;
      this.#line.splice(place, 0, site);
    }
    this.#wake();
  }

  #start(site: Site<Item>, item: Item): void {
    const { settings, signal } = this.#schedule;
    const gapMs = 1000 / settings.rate_limits.requests_rps;
    this.#nextStart = Math.max(this.#nextStart, performance.now() - TIMER_SLACK_MS) + gapMs;
    site.inHand++;
    let hasAsked = false;
    const turn: Turn = {
      // The next page's wait starts when this one's request goes out, not when its reply is in.
      asking: (crawlDelayMs) => {
        site.waitMs = Math.max(site.waitMs, crawlDelayMs);
        this.#waits.touch(site.name);
        if (!hasAsked) this.#release(site);
        hasAsked = true;
      },
      hold: (ms) => {
        site.heldUntil = Math.max(site.heldUntil, Date.now() + ms);
      },
    };
    const running = this.#schedule
      .work(item, turn)
      .then(() => {
        // Such as a page that robots.txt forbids: the site was not troubled, so the next need not wait.
        if (!hasAsked) this.#waits.giveBack(site.name);
      })
      .catch((error: unknown) => {
        if (!signal?.aborted || codeOf(error) !== "cancelled") this.#errors.push(error);
      })
      .then(() => {
        this.#inHand.delete(running);
        site.inHand--;
        if (!hasAsked || !site.engaged) this.#release(site);
        this.#wake();
      });
    this.#inHand.add(running);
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
  const pages = new Map<string, Item[]>();
  for (const item of items) {
    const name = siteOf(item.url);
    if (!pages.get(name)?.push(item)) pages.set(name, [item]);
  }
  const sites = [...pages].map(([name, own]) => {
    return { name, left: own.reverse(), inHand: 0, engaged: true, waitMs: schedule.waitMs, heldUntil: 0 };
  });
  const waits = openSiteWaits();
  try {
    await new Dispatcher(sites, schedule, waits).run();
  } finally {
    waits.close();
  }
}
