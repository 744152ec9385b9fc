import type { Settings } from "../config/settings.ts";
import { request } from "../net/client.ts";

const TIME_LIMIT_MS = 5000;
const LARGEST_FILE = 2 ** 20;
const LONGEST_DELAY_S = 60;

interface Rules {
  isDisallowed(url: string, agent: string): boolean | undefined;
  getCrawlDelay(agent: string): number | undefined;
}

type RobotsCheck = (url: string) => Promise<{ allowed: boolean; crawlDelayMs: number }>;

/** Reads each origin's robots.txt once. If that fails, everything is allowed, so a dead site reports its real error. */
export function robotsChecker(settings: Settings, signal: AbortSignal | undefined): RobotsCheck {
  const known = new Map<string, Promise<Rules | undefined>>();
  const load = async (url: string): Promise<Rules | undefined> => {
    const timeoutMs = Math.min(TIME_LIMIT_MS, settings.fetch.timeout_s * 1000);
    const reply = await request(url, { settings, purpose: "page", signal, timeoutMs, maxBytes: LARGEST_FILE });
    if (reply.status !== 200) return undefined;
    const parse = (await import("robots-parser")).default as unknown as (url: string, text: string) => Rules;
    return parse(url, new TextDecoder().decode(reply.body));
  };
  return async (url) => {
    const { origin } = new URL(url);
    const loading = known.get(origin) ?? load(`${origin}/robots.txt`).catch(() => undefined);
    known.set(origin, loading);
    const rules = await loading;
    const delay = Math.min(rules?.getCrawlDelay("corkboard") ?? 0, LONGEST_DELAY_S);
    return { allowed: !rules?.isDisallowed(url, "corkboard"), crawlDelayMs: delay * 1000 };
  };
}
