import type { Problem } from "../problem.ts";
import * as phrases from "./phrases.ts";
import { OF_CHALLENGES, OF_CONSENT, OF_LOGINS } from "./vocabulary.ts";
import { SHORT, VERY_SHORT, Wording } from "./wording.ts";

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

const VENDOR_HEADERS: [vendor: string, name: string, value: RegExp][] = [
  ["Cloudflare", "cf-mitigated", /challenge/i],
  ["AWS WAF", "x-amzn-waf-action", /captcha|challenge/i],
  ["Vercel", "x-vercel-mitigated", /challenge/i],
];
// These appear only on challenge pages, provided they are in a script and not quoted in the text.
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
const CAPTCHA_WIDGET = /class=["'][^"']{0,200}\b(g-recaptcha|h-captcha|cf-turnstile)\b/;
// Comment and newsletter forms have captchas too. The widget's own response field does not count as a form field.
const FORM_FIELD = /<textarea(?![^>]{0,200}-response)|type=["']?email/i;
const PASSWORD_FIELD = /type=["']?password/i;
const LOGIN_PATH = /\/(log-?in|sign[-_]?in|authwall|sso|ServiceLogin|sessions?\/new)([/.]|$)/i;
const POLICY_PAGE = /cookie|privacy|policy|terms|legal|datenschutz|confidentialit|privacidad/i;
// A consent wall may list every purpose and partner.
const LONGEST_CONSENT_WALL = 6000;
const PAYWALL_MARKUP = /"isAccessibleForFree"\s*:\s*"?false|content_tier["'][^>]{0,40}(locked|metered)/i;
const PAYWALL_BOX = /<(div|aside|section)[^>]{0,200}(class|id)=["'][^"']{0,100}(?<![\w-])(pay|reg)wall\b/i;

function isInScript(html: string, marker: string): boolean {
  const at = html.indexOf(marker);
  if (at < 0) return false;
  const start = html.lastIndexOf("<script", at);
  return start > html.lastIndexOf("</script", at) && !html.slice(start, at).includes("application/ld+json");
}

function vendorOf({ headers, html, title, text }: Sample, wording: Wording): string | undefined {
  const words = `${title}\n${text || html}`;
  const lacksContent = wording.lacksContent();
  const found =
    VENDOR_HEADERS.find(([, name, value]) => value.test(headers.get(name) ?? "")) ??
    VENDOR_CODE.find(([, marker]) => isInScript(html, marker) && !text.includes(marker)) ??
    VENDOR_MARKUP.find(([, pattern]) => text.length < SHORT && pattern.test(html) && !pattern.test(text)) ??
    VENDOR_WORDS.find(([, pattern]) => lacksContent && pattern.test(words)) ??
    BARE_MARKUP.find(([, pattern]) => text.length < 100 && pattern.test(html));
  return found?.[0];
}

export function challengeIn(sample: Sample, wording = new Wording(sample)): Problem | undefined {
  const { html, text, url, askedUrl } = sample;
  const vendor = vendorOf(sample, wording);
  if (vendor) return { kind: "challenge", reason: `The site answered with a bot challenge (${vendor}).` };
  if (text.length < VERY_SHORT && CAPTCHA_WIDGET.test(html) && !FORM_FIELD.test(html) && wording.lacksContent()) {
    return { kind: "challenge", reason: "The site asks for a captcha." };
  }
  const isChallenge =
    (url !== askedUrl && new URL(url).pathname.startsWith("/sorry/")) ||
    (wording.isTitled(phrases.CHALLENGE_TITLE) && wording.lacksContent()) ||
    wording.saysOnly(phrases.CHALLENGE) ||
    wording.matchesVocabulary(OF_CHALLENGES);
  return isChallenge
    ? { kind: "challenge", reason: "The site answered with a bot challenge or block page." }
    : undefined;
}

export function isMarkedAsPaid(html: string): boolean {
  return PAYWALL_MARKUP.test(html);
}

function wasRedirectedTo({ askedUrl, url }: Sample, part: "hostname" | "pathname", pattern: RegExp): boolean {
  return pattern.test(new URL(url)[part]) && !pattern.test(new URL(askedUrl)[part]);
}

function asksForConsent(sample: Sample, wording: Wording): boolean {
  if (wasRedirectedTo(sample, "hostname", /^(consent|guce|myprivacy)\./)) return true;
  if (sample.text.length < SHORT && wasRedirectedTo(sample, "pathname", /\/(cookie-?)?consent([/.]|$)/i)) return true;
  if (POLICY_PAGE.test(new URL(sample.askedUrl).pathname)) return false;
  if (wording.matchesVocabulary(OF_CONSENT)) return true;
  if (wording.isTitled(phrases.CONSENT_TITLE)) return wording.lacksContent(phrases.CONSENT, LONGEST_CONSENT_WALL);
  return wording.saysOnly(phrases.CONSENT, POLICY_PAGE.test(sample.title) ? SHORT : LONGEST_CONSENT_WALL);
}

function asksForLogin(sample: Sample, wording: Wording): boolean {
  const isForm =
    sample.text.length < SHORT &&
    PASSWORD_FIELD.test(sample.html) &&
    (wording.isTitled(phrases.LOGIN_TITLE) || wording.saysOnly(phrases.LOGIN_FORM));
  return (
    isForm ||
    wasRedirectedTo(sample, "pathname", LOGIN_PATH) ||
    wasRedirectedTo(sample, "hostname", /^(accounts|login|signin|auth|idp)\./) ||
    wording.saysOnly(phrases.LOGIN) ||
    wording.matchesVocabulary(OF_LOGINS)
  );
}

function asksForPayment({ html, text }: Sample, wording: Wording): boolean {
  const breaksOff = /(…|\.\.\.)\W*$/.test(text.slice(-10)) && PAYWALL_BOX.test(html);
  const isTeaser = text !== "" && text.length < VERY_SHORT && (isMarkedAsPaid(html) || breaksOff);
  return isTeaser || wording.endsWith(phrases.PAYWALL) || (text.length < SHORT && wording.isTitled(phrases.PAYWALL));
}

/** Detects a consent, login, payment or refusal wall on a page with a 2xx status. */
export function wallIn(sample: Sample, wording: Wording): Problem | undefined {
  if (asksForConsent(sample, wording)) {
    return { kind: "consent", reason: "The site shows a consent wall instead of the page." };
  }
  if (asksForLogin(sample, wording)) return { kind: "login", reason: "The site asks for a login." };
  if (asksForPayment(sample, wording)) return { kind: "paywall", reason: "The page is behind a paywall." };
  if (wording.saysOnly(phrases.REFUSAL)) return { kind: "forbidden", reason: "The site refuses to show the page." };
  return undefined;
}
