import type { Problem } from "../problem.ts";
import * as phrases from "./phrases.ts";
import { OF_MISSING_PAGES } from "./vocabulary.ts";
import { challengeIn, type Sample, wallIn } from "./walls.ts";
import { SHORT, VERY_SHORT, Wording } from "./wording.ts";

const SAMPLED_BYTES = 256 * 1024;
const NEARLY_EMPTY_CHARS = 200;

const RATE_LIMITED = "The site has hit its rate limit for us.";
const EMPTY_ROOT =
  /<(div|main)[^>]{0,200}\bid=["']?(root|app|__next|__nuxt)["']?(\s[^>]{0,200})?>\s*<\/\1>|<app-root[^>]{0,200}>\s*</i;
const EMPTY_CONTENT =
  /<(main|article)\b[^>]{0,200}>\s*<\/\1>|\bid=["']?(main|content|page)(-\w+)?\b[^>]{0,200}>\s*<\/div>/i;
const FRAME = /<(title|script|style|noscript|svg|header|nav|footer)\b[\s\S]*?(<\/\1>|$)|<[^<>]*>/gi;
const RUNNING_SCRIPT = /<script(?![^>]{0,200}type=["']?application\/(ld\+)?json)/i;

/** The start of a body, if it is markup. Every marker that the gate looks for is ASCII. */
export function markupOf(body: Uint8Array): string {
  const start = Buffer.from(body.subarray(0, SAMPLED_BYTES)).toString("latin1");
  return /^[\s\xef\xbb\xbf]*</.test(start.slice(0, 4096)) ? start : "";
}

function retryAfterMs(headers: Headers): number | undefined {
  const value = headers.get("retry-after")?.trim() ?? "";
  const ms = /^\d+$/.test(value) ? Number(value) * 1000 : Date.parse(value) - Date.now();
  return ms > 0 ? Math.min(ms, 7 * 86_400_000) : undefined;
}

function kindOfStatus(status: number): Problem["kind"] {
  if (status === 404 || status === 410) return "gone";
  if (status === 401) return "login";
  if (status === 402) return "paywall";
  if (status === 429) return "rate_limited";
  if (status === 403 || status === 406 || status === 451 || status > 599) return "forbidden";
  return status >= 500 || status === 408 ? "server_error" : "bad_reply";
}

/** What is wrong with a reply whose status is not 2xx. Its text has not been read. */
export function problemOfStatus(sample: Sample): Problem {
  const { status, headers, html } = sample;
  const kind = kindOfStatus(status);
  const title = /<title[^>]{0,100}>([^<]{0,300})/i.exec(html)?.[1] ?? "";
  const challenge = kind === "gone" || kind === "login" ? undefined : challengeIn({ ...sample, title });
  const said = `HTTP ${status}.`;
  if (challenge) return { ...challenge, reason: `${said} ${challenge.reason}` };
  const meanings: Partial<Record<Problem["kind"], string>> = {
    gone: " The page was not found.",
    forbidden: " The site refuses to show the page.",
    server_error: " The site has a fault.",
    login: " The site asks for a login.",
    paywall: " The page is behind a paywall.",
    rate_limited: ` ${RATE_LIMITED}`,
  };
  return { kind, reason: `${said}${meanings[kind] ?? ""}`, retryAfterMs: retryAfterMs(headers) };
}

function saysMissing({ text, askedUrl }: Sample, wording: Wording): boolean {
  if (wording.saysOnly(phrases.MISSING) || wording.matchesVocabulary(OF_MISSING_PAGES)) return true;
  const said = wording.titles.filter((part) => phrases.MISSING_TITLE.test(part));
  if (said.length > 0 && wording.lacksContent()) return true;
  // A not-found page can be long, with links to other pages. An article about 404s has the term in its URL.
  return said.some((part) => text.length < SHORT || part.length > 10) && !/404|not.?found/i.test(askedUrl);
}

function softFailureIn(sample: Sample, wording: Wording): Problem | undefined {
  const [asked, final] = [new URL(sample.askedUrl), new URL(sample.url)];
  if (saysMissing(sample, wording))
    return { kind: "gone", reason: "The site says that the page was not found (a soft 404)." };
  const wasDeep = !/^\/(index\.\w+|default\.\w+|home\/?|[a-z]{2}(-[a-z]{2})?\/?)?$/i.test(asked.pathname);
  // A link shortener may well lead to another site's home page.
  const isSameSite = asked.host.replace(/^www\./, "") === final.host.replace(/^www\./, "");
  const isShortLink = !isSameSite && /^\/[\w-]{1,16}$/.test(asked.pathname);
  if (wasDeep && !isShortLink && final.pathname === "/" && final.search === "") {
    return { kind: "gone", reason: `The address now leads to the home page of ${final.host} (a soft 404).` };
  }
  if (wording.saysOnly(phrases.PARKED)) return { kind: "gone", reason: "The domain is parked or for sale." };
  if (wording.saysOnly(phrases.RATE_LIMIT, VERY_SHORT)) return { kind: "rate_limited", reason: RATE_LIMITED };
  if (!wording.saysOnly(phrases.OUTAGE, VERY_SHORT)) return undefined;
  // An app may show its error notice until its scripts have run.
  return isPlaceholder(sample.text) ? undefined : { kind: "server_error", reason: "The site shows an error page." };
}

/** Whether the text is only a placeholder, shown until the page's scripts have run. */
export function isPlaceholder(text: string): boolean {
  return text.trim() === "" || new Wording({ title: "", text }).saysOnly(phrases.PLACEHOLDER, VERY_SHORT);
}

/** Why a reply with a good status is not the page that was asked for, if it is not. */
export function problemOfContent(sample: Sample): Problem | undefined {
  const wording = new Wording(sample);
  const problem = challengeIn(sample, wording) ?? wallIn(sample, wording) ?? softFailureIn(sample, wording);
  if (problem) return problem;
  const { html, text, title } = sample;
  const hasScripts = RUNNING_SCRIPT.test(html);
  const isOnlyFrame = (): boolean => html.length < SAMPLED_BYTES && html.replace(FRAME, "").trim() === "";
  const isShell =
    hasScripts && text.length < NEARLY_EMPTY_CHARS && (EMPTY_ROOT.test(html) || text.trim() === title || isOnlyFrame());
  if (!isShell && !isPlaceholder(text)) return undefined;
  return { kind: "empty", reason: hasScripts ? "The page is an empty script shell." : "The page has no text." };
}

/** Whether a page that passed may still have more to show once its scripts have run. */
export function mayNeedScripts({ html, text }: Sample): boolean {
  if (!RUNNING_SCRIPT.test(html)) return false;
  if (text.length >= SHORT) return false;
  const hasPlaceholder = new Wording({ title: "", text }).says(phrases.PLACEHOLDER);
  return text.length < NEARLY_EMPTY_CHARS || hasPlaceholder || EMPTY_ROOT.test(html) || EMPTY_CONTENT.test(html);
}
