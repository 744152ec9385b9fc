import type { Problem } from "../problem.ts";

/** A reply as the gate sees it. `html` is the start of the body, or empty when that is not markup. */
export interface Sample {
  askedUrl: string;
  url: string;
  status: number;
  headers: Headers;
  html: string;
  title: string;
  text: string;
}

// An article about captchas holds every one of these words, so they count only on a page that says little else.
export const SHORT = 1500;
export const VERY_SHORT = 500;

const VENDOR_HEADERS: [vendor: string, name: string, value: RegExp][] = [
  ["Cloudflare", "cf-mitigated", /challenge/i],
  ["AWS WAF", "x-amzn-waf-action", /captcha|challenge/i],
  ["Vercel", "x-vercel-mitigated", /challenge/i],
];
// These are on challenge pages alone, as long as they are code and not quoted.
const VENDOR_CODE: [vendor: string, marker: string][] = [
  ["Cloudflare", "_cf_chl_opt"],
  ["Anubis", 'id="anubis_challenge"'],
];
// These also load on pages that are served in full.
const VENDOR_MARKUP: [vendor: string, pattern: RegExp][] = [
  ["Cloudflare", /__cf_chl_f_tk|challenge-platform\/[^"'\s]{0,40}orchestrate|class=["']cf-error-code|cf-browser-verif/],
  ["DataDome", /captcha-delivery\.com/],
  ["PerimeterX", /captcha\.px-(cdn|cloud)\.net|id=["']px-captcha/],
  ["Kasada", /KPSDK\.scriptStart/],
];
const BARE_MARKUP: [vendor: string, pattern: RegExp][] = [
  ["Imperva", /_Incapsula_Resource/],
  ["PerimeterX", /_pxAppId/],
];
const VENDOR_WORDS: [vendor: string, pattern: RegExp][] = [
  ["Cloudflare", /(you have been blocked|attention required|access denied)[\s\S]{0,1200}Cloudflare Ray ID/i],
  ["Akamai", /(Access Denied|don't have permission to access)[\s\S]{0,600}Reference(\s|&#32;)(#|&#35;)/],
  ["Imperva", /Incapsula incident ID|Pardon Our Interruption/i],
  ["Sucuri", /Sucuri WebSite Firewall/i],
  ["Anubis", /Making sure you(['’]|&#39;)re not a bot/i],
  ["Reddit", /blocked by network security/i],
];
const CHALLENGE_TITLE =
  /^(just a moment|one moment,? please|attention required|access denied|access to this page has been denied|(403 )?forbidden|security check(point)?|(human|bot) verification|verif(y|ying) (that )?you are (a )?human|are you (a )?(robot|human)|robot (check|or human)|checking your browser|client challenge|ddos-guard|captcha|request rejected|einen moment bitte|un instant|un momento)$/i;
const CHALLENGE_WORDS =
  /(verify|verifying|confirm|prove|make sure) (that )?you(['’]re| are) (a human|human|not a (ro)?bot)|dass sie (kein roboter|ein mensch) sind|que vous (n['’]êtes pas un robot|êtes (un )?humain)|que (no eres un robot|eres (un )?humano)|что вы не робот|checking (your browser|if the site connection is secure)|enable javascript and cookies to continue|(detected|noticed) unusual (traffic|activity)|complete the (security check|captcha)|press (&|and) hold|the requested url was rejected|your (request|ip( address)?) (has been|was) blocked/i;
const CAPTCHA_WIDGET = /class=["'][^"']{0,200}\b(g-recaptcha|h-captcha|cf-turnstile)\b/;
const LOGIN_PATH = /\/(log-?in|sign[-_]?in|authwall|sso|ServiceLogin|sessions?\/new)([/.]|$)/i;
const LOGIN_WORDS =
  /(log ?in|sign ?in)( or \w+( \w+){0,2})? to (continue|view|read|see|access)|must (be (logged|signed) in|log ?in|sign in)|(login|authentication) required/i;
const CONSENT_TITLE =
  /^(before you continue( to .{1,30})?|bevor sie .{1,40}|cookie consent|your privacy choices|we value your privacy)$/i;
const CONSENT_WORDS =
  /(we|this (web)?site|our partners) uses? cookies|we value your privacy|wir (verwenden|nutzen) cookies|nous utilisons des cookies|utilizamos cookies|accept (all )?cookies to continue/i;
const PAYWALL_WORDS =
  /subscribe (now |today )?(to|and) (continue|keep|read|unlock)|to (continue|keep) reading,? (please )?(subscribe|sign|log|register)|(for|to) (paid |paying )?subscribers only|(only available|exclusive|reserved) (to|for) (our |paid )?(subscribers|members)|already (a )?subscri(ber|bed)\?|reached your (\w+ )?(limit of free|free article)|réservée? aux abonnés|weiterlesen mit|suscríbete para seguir/i;
const PAYWALL_MARKUP = /"isAccessibleForFree"\s*:\s*"?false|content_tier["'][^>]{0,40}(locked|metered)/i;

/** The parts of a title such as "Not found | Gazette", each without its closing marks. */
export function titleParts({ title, text }: Sample): string[] {
  const firstLine = text.slice(0, 120).split("\n")[0] ?? "";
  // In a long page's title, a colon more often leads from a catchphrase to its subject.
  const separator = text.length < VERY_SHORT ? /\s[|·•–—-]\s|:\s/ : /\s[|·•–—-]\s/;
  return [...title.slice(0, 300).split(separator), firstLine].map((part) => part.replace(/[\s.!?…]+$/, "").trim());
}

function isInScript(html: string, marker: string): boolean {
  const at = html.indexOf(marker);
  if (at < 0) return false;
  const start = html.lastIndexOf("<script", at);
  return start > html.lastIndexOf("</script", at) && !html.slice(start, at).includes("application/ld+json");
}

function vendorOf({ headers, html, title, text }: Sample): string | undefined {
  const words = `${title}\n${text || html}`;
  const found =
    VENDOR_HEADERS.find(([, name, value]) => value.test(headers.get(name) ?? "")) ??
    VENDOR_CODE.find(([, marker]) => isInScript(html, marker) && !text.includes(marker)) ??
    (text.length < SHORT ? VENDOR_MARKUP.find(([, pattern]) => pattern.test(html)) : undefined) ??
    (text.length < SHORT ? VENDOR_WORDS.find(([, pattern]) => pattern.test(words)) : undefined) ??
    (text.length < 100 ? BARE_MARKUP.find(([, pattern]) => pattern.test(html)) : undefined);
  return found?.[0];
}

export function challengeIn(sample: Sample): Problem | undefined {
  const { html, title, text, url, askedUrl } = sample;
  const vendor = vendorOf(sample);
  if (vendor) return { kind: "challenge", reason: `The site answered with a bot challenge (${vendor}).` };
  const isBare = text.length < VERY_SHORT;
  // A comment form has a captcha too.
  if (isBare && CAPTCHA_WIDGET.test(html) && !html.includes("<textarea")) {
    return { kind: "challenge", reason: "The site asks for a captcha." };
  }
  const isChallenge =
    (url !== askedUrl && new URL(url).pathname.startsWith("/sorry/")) ||
    (text.length < SHORT && titleParts(sample).some((part) => CHALLENGE_TITLE.test(part))) ||
    (isBare && CHALLENGE_WORDS.test(`${title}\n${text}`));
  return isChallenge
    ? { kind: "challenge", reason: "The site answered with a bot challenge or block page." }
    : undefined;
}

export function isMarkedAsPaid(html: string): boolean {
  return PAYWALL_MARKUP.test(html);
}

/** A login, consent or payment wall on a page that came with a good status. */
export function wallIn(sample: Sample): Problem | undefined {
  const { html, text } = sample;
  const [asked, final] = [new URL(sample.askedUrl), new URL(sample.url)];
  const isShort = text.length < SHORT;
  const isBare = text.length < VERY_SHORT;
  const titles = isShort ? titleParts(sample) : [];
  const ledTo = (pattern: RegExp, part: "hostname" | "pathname"): boolean => {
    return pattern.test(final[part]) && !pattern.test(asked[part]);
  };
  const saysOnlyCookies =
    isShort && CONSENT_WORDS.test(text.slice(0, 150)) && /accept|agree|akzept|acept|zustimm/i.test(text);
  if (
    ledTo(/^(consent|guce|myprivacy)\./, "hostname") ||
    (isShort && ledTo(/\/(cookie-?)?consent([/.]|$)/i, "pathname")) ||
    titles.some((part) => CONSENT_TITLE.test(part)) ||
    saysOnlyCookies
  ) {
    return { kind: "consent", reason: "The site shows a consent wall instead of the page." };
  }
  const asksForPassword = /type=["']?password/i.test(html) && titles.some((part) => /^(log|sign)[ -]?in\b/i.test(part));
  if (
    ledTo(LOGIN_PATH, "pathname") ||
    ledTo(/^(accounts|login|signin|auth|idp)\./, "hostname") ||
    asksForPassword ||
    (isBare && LOGIN_WORDS.test(text))
  ) {
    return { kind: "login", reason: "The site asks for a login." };
  }
  if ((isShort && PAYWALL_WORDS.test(text.slice(-VERY_SHORT))) || (isBare && text !== "" && isMarkedAsPaid(html))) {
    return { kind: "paywall", reason: "The page is behind a paywall." };
  }
  return undefined;
}
