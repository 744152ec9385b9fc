import pLimit from "p-limit";
import { pause } from "../../net/abort.ts";
import { type Reply, request } from "../../net/client.ts";
import { looksPrivate } from "../../net/guard.ts";
import { serviceUrl } from "../../net/service.ts";
import { markupOf } from "../gate/gate.ts";
import { challengeIn } from "../gate/walls.ts";
import { ProblemError } from "../problem.ts";
import { renderForPerson } from "../render/render-page.ts";
import { limitsOf, type PageFetch, type Step } from "../step.ts";
import { requireShareable } from "./outside.ts";
import { mementoTime, timeOfCapture } from "./wayback.ts";

export const CAPTCHA_STRATEGIES = ["fail_fast", "interactive"] as const;
export type CaptchaStrategy = (typeof CAPTCHA_STRATEGIES)[number];

const GAP_MS = 3000;

function isCaptcha(reply: Reply, lookup: string): boolean {
  if (reply.status === 429) return true;
  // A real snapshot redirects to its own URL, so only a reply at the lookup URL can be a captcha.
  const sample = { ...reply, askedUrl: lookup, html: markupOf(reply.body), title: "", text: "" };
  return reply.url === lookup && challengeIn(sample) !== undefined;
}

function timeOfCopy(reply: Reply): string | undefined {
  const timestamp = /^\/(\d{14})\//.exec(new URL(reply.url).pathname)?.[1];
  const shown = /<time[^>]{0,100}pubdate[^>]{0,100}datetime="([\dT:.Z-]{10,30})"/i.exec(markupOf(reply.body))?.[1];
  return mementoTime(reply) ?? (timestamp ? timeOfCapture(timestamp) : shown);
}

/** archive.today, one page at a time. After a captcha that nobody solved, the rest of the batch does not ask again. */
export function archiveToday(strategy: CaptchaStrategy): Step {
  const oneAtATime = pLimit(1);
  let stopped: ProblemError | undefined;
  let nextAt = 0;

  async function newest(pageFetch: PageFetch, lookup: string): Promise<Reply> {
    if (stopped) throw stopped;
    await pause(nextAt - Date.now(), pageFetch.signal);
    if (!looksPrivate(new URL(lookup).hostname)) nextAt = Date.now() + GAP_MS;
    const reply = await request(lookup, { ...limitsOf(pageFetch, "service"), cookies: pageFetch.cookies });
    if (!isCaptcha(reply, lookup)) return reply;
    const advice = 'To solve it yourself in a browser window, use captchaStrategy "interactive".';
    stopped = new ProblemError(
      "challenge",
      `archive.today asks for a captcha. ${strategy === "fail_fast" ? advice : "It was not solved."}`,
    );
    if (strategy === "fail_fast") throw stopped;
    const solved = await renderForPerson({ ...pageFetch, url: lookup }, (shown) => !isCaptcha(shown, lookup));
    stopped = undefined;
    return solved;
  }

  return {
    name: "archive_today",
    remedy: "archive",
    async *get(pageFetch) {
      const lookup = serviceUrl(pageFetch.settings, "archive_today", `https://archive.ph/newest/${pageFetch.url}`);
      await requireShareable(pageFetch, lookup);
      const reply = await oneAtATime(() => newest(pageFetch, lookup));
      if (reply.status === 404) throw new ProblemError("gone", "archive.today has no copy.");
      yield { ...reply, url: pageFetch.url, snapshot: { url: reply.url, at: timeOfCopy(reply) } };
    },
  };
}
