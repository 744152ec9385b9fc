import pLimit from "p-limit";
import { Coordinator } from "../../net/queue/coordinator.ts";
import { type Chain, type ChainOptions, openChain, type PageRequest } from "../chain.ts";
import { belongsTo, isExpired, savedCookies } from "../cookie-file.ts";
import { matchesUrl } from "../hooks.ts";
import type { FetchOutcome } from "../outcome.ts";
import type { Fetcher } from "../paced-fetch.ts";
import { siteNamer } from "../site-waits.ts";
import { fullPlan } from "../steps/index.ts";
import { holdsSecret } from "../steps/outside.ts";
import { checkedOutcome, PAGE_QUEUE, PageStep, READERS_STEP } from "./page-job.ts";

const WORDS = { command: "scrape", verb: "fetch", kept: "What was fetched is stored, and the rest is still queued." };

interface WorkerBatch {
  redisUrl: string;
  pages: PageRequest[];
  waitMs: number;
  onTrouble(message: string): void;
}

/** Pages that must not pass through Redis, or that need what only this machine has: its cookies and hooks. */
function localPageFilter({ hooks }: ChainOptions): (page: PageRequest) => boolean {
  const cookies = savedCookies().filter((cookie) => !isExpired(cookie));
  const domains = [...new Map(cookies.map((cookie) => [`${cookie.domain} ${cookie.subdomains}`, cookie])).values()];
  const patterns = hooks
    .filter((hook) => hook.beforeFetch ?? hook.afterFetch ?? hook.afterExtract)
    .flatMap(({ match = "*" }) => match);
  return ({ url, private: isPrivate }) => {
    if (isPrivate || holdsSecret(url) || patterns.some((pattern) => matchesUrl(pattern, url))) return true;
    const { hostname } = new URL(url);
    return domains.some((cookie) => belongsTo(cookie, hostname));
  };
}

/** The hosted readers alone, if the user has any. */
async function openReaders(options: ChainOptions): Promise<Chain | undefined> {
  const readers = fullPlan(options.settings).live.filter(({ remedy }) => remedy === "reader");
  if (readers.length === 0) return undefined;
  // As live steps they would be paid twice for a plain http address, which is first tried as https.
  return openChain({ ...options, robots: false, plan: { sites: () => readers, live: [], copies: () => [] } });
}

/** As on one machine, a reader's text of the live page beats an archived copy. */
async function withReaders(
  outcome: FetchOutcome,
  readers: () => Promise<FetchOutcome> | undefined,
): Promise<FetchOutcome> {
  const place = outcome.steps.findIndex(({ step }) => step === READERS_STEP);
  if (place < 0) return outcome;
  const read = await readers();
  if (read?.status === "ok") return { ...read, steps: [...outcome.steps.slice(0, place), ...read.steps] };
  return { ...outcome, steps: outcome.steps.toSpliced(place, 1, ...(read?.steps ?? [])) };
}

/** Fetches a batch's pages on workers, except those that must be fetched locally. */
export async function throughWorkers(options: ChainOptions, batch: WorkerBatch): Promise<Fetcher> {
  const { settings, signal, robots } = options;
  const { redisUrl, waitMs, onTrouble } = batch;
  const { timeout_s, max_mib, skip_steps } = settings.fetch;
  const isLocal = localPageFilter(options);
  const localChain = await openChain(options);
  if (batch.pages.every(isLocal)) return { chain: localChain };

  const [siteOf, readers] = await Promise.all([siteNamer(), openReaders(options)]);
  const limitLocal = pLimit(settings.fetch.concurrency);
  const coordinator = await Coordinator.open({
    queueName: PAGE_QUEUE,
    words: WORDS,
    redisUrl,
    waitS: settings.queue.wait_s,
    signal,
    onTrouble,
  });
  return {
    async chain(page): Promise<FetchOutcome> {
      if (isLocal(page)) return limitLocal(() => localChain(page));
      const { url, onStep } = page;
      const answer = await coordinator.ask({
        fields: { url, site: siteOf(url), waitMs, robots, fetch: { timeout_s, max_mib, skip_steps } },
        onStep(given): void {
          const step = PageStep.safeParse(given);
          if (step.success) onStep?.(step.data);
        },
      });
      return withReaders(checkedOutcome(answer, url), () => readers && limitLocal(() => readers(page)));
    },
    capacity: () => coordinator.capacity(),
    close: () => coordinator.close(),
  };
}
