import { expect, it } from "vitest";
import { readPage } from "../../src/index.ts";
import { mayNeedScripts, problemOfContent } from "../../src/scrape/gate/gate.ts";
import { GENUINE, WALLS } from "./gate-pages.ts";
import { article, CHALLENGE, STORY } from "./sites.ts";

const ASKED = "https://gazette.test/news/geneva";
const MENU = `<nav>${["Home", "News", "Sport", "Books", "About us"].map((name) => `<a href="/${name}">${name}</a>`).join(" ")}</nav>`;
const LONG = Array.from({ length: 12 }, (_, n) => `<p>Day ${n}. ${STORY}</p>`).join("");
const page = (title: string, body: string) =>
  `<html><head><title>${title}</title></head><body>${MENU}<main>${body}</main></body></html>`;

async function kindOf(html: string, { url = ASKED, headers = {} } = {}) {
  const { title, text } = await readPage(Buffer.from(html), { url, contentType: "text/html" });
  return problemOfContent({ askedUrl: ASKED, url, status: 200, headers: new Headers(headers), html, title, text })
    ?.kind;
}

it.each([
  ["challenge", "Cloudflare", CHALLENGE],
  ["challenge", "Cloudflare's header", article(), { headers: { "cf-mitigated": "challenge" } }],
  [
    "challenge",
    "Akamai",
    `<title>Access Denied</title><h1>Access Denied</h1>You don't have permission.<p>Reference #18.2f`,
  ],
  [
    "challenge",
    "DataDome",
    '<html><p>Please enable JS</p><script src="https://ct.captcha-delivery.com/c.js"></script>',
  ],
  ["challenge", "Imperva", '<html><iframe src="/_Incapsula_Resource?x=1"></iframe></html>'],
  ["challenge", "Anubis", page("Making sure you&#39;re not a bot!", "<p>The administrator has set up Anubis.</p>")],
  ["challenge", "a captcha", page("Gazette", '<p>One more step.</p><form><div class="h-captcha"></div></form>')],
  [
    "challenge",
    "Amazon",
    page(
      "Amazon.com",
      "<h4>Enter the characters you see below</h4><p>Sorry, we just need to make sure you're not a robot.</p>",
    ),
  ],
  [
    "challenge",
    "Google",
    page("Google", "<p>Our systems have detected unusual traffic from your computer network.</p>"),
  ],
  ["challenge", "a German check", page("Gazette", "<p>Bitte bestätigen Sie, dass Sie kein Roboter sind.</p>")],
  [
    "rate_limited",
    "a rate limit",
    page("Too Many Requests", "<h1>Too Many Requests</h1><p>Please try again later.</p>"),
  ],
  ["consent", "a consent host", article(), { url: "https://consent.gazette.test/?next=1" }],
  [
    "consent",
    "a cookie notice",
    page("Gazette", "<p>We use cookies to give you the best experience.</p><p>Accept all</p>"),
  ],
  ["login", "a redirect", article(), { url: "https://gazette.test/login?next=1" }],
  [
    "login",
    "a form",
    page("Sign in | Gazette", '<h1>Sign in</h1><form>Email <input> Password <input type="password"></form>'),
  ],
  ["login", "a plea", page("Gazette", "<p>Please log in to continue.</p>")],
  ["paywall", "a teaser", article("Geneva", `<p>${STORY}</p><p>Subscribe to continue reading.</p>`)],
  ["gone", "a title", page("Page not found | Gazette", `<h1>Page not found</h1><p>Try the search box.</p>`)],
  ["gone", "a title after a colon", page("Gazette: Error 404", "<p>Try the search box, or write to us.</p>")],
  [
    "gone",
    "a heading",
    page("Gazette", "<h1>Oops! That page can’t be found.</h1><p>It looks like nothing was found at this location.</p>"),
  ],
  [
    "gone",
    "a not-found page full of teasers",
    page("404 Not Found - Gazette", `<h1>404 Not Found</h1>${LONG}${LONG.replaceAll("Day", "Night")}`),
  ],
  ["gone", "the home page", article("Gazette", LONG), { url: "https://gazette.test/" }],
  ["gone", "a parked domain", page("gazette.test", "<p>This domain is for sale. Make an offer today.</p>")],
  [
    "empty",
    "a shell",
    '<title>App</title><noscript>You need to enable JavaScript.</noscript><div id="root"></div><script src="a.js"></script>',
  ],
  ["empty", "a spinner", '<title>App</title><div>Loading…</div><script src="a.js"></script>'],
  ...WALLS,
])("turns away %s: %s", async (kind, _name, html, reply = {}) => {
  expect(await kindOf(html, reply)).toBe(kind);
});

it.each([
  ["a short note", page("Note", "<p>Byron met Shelley in 1816.</p>")],
  [
    "an article about challenges",
    article("Just a moment", `<p>It says: verify you are human. <code>_cf_chl_opt</code></p>${LONG}`),
  ],
  ["an article about 404s", article("Page not found: how to fix a 404", LONG)],
  ["a long article named for the error", article("404", LONG)],
  [
    "a comment form's captcha",
    article("Note", `<p>${STORY}</p><form><textarea></textarea><div class="g-recaptcha"></div></form>`),
  ],
  [
    "a vendor's script on a good page",
    article("Note", `<p>${STORY}</p><script src="/cdn-cgi/challenge-platform/scripts/jsd/main.js"></script>`),
  ],
  [
    "a paid article served in full",
    article("Geneva", `<script type="application/ld+json">{"isAccessibleForFree":false}</script>${LONG}`),
  ],
  ["a recipe", article("Shortbread", `<p>We use cookies from the day before for the base. ${STORY}</p>`)],
  ...GENUINE,
])("lets through %s", async (_name, html) => {
  expect(await kindOf(html)).toBeUndefined();
});

it("has a browser look again at a page whose frame came without its content", () => {
  const text = `${STORY} ${STORY}`;
  const needs = (html: string, more = "") => {
    return mayNeedScripts({
      askedUrl: ASKED,
      url: ASKED,
      status: 200,
      headers: new Headers(),
      html,
      title: "",
      text: text + more,
    });
  };

  expect([
    needs('<div id="content"></div><script>'),
    needs("<main> </main><script>"),
    needs("<script>", "\nLoading…"),
  ]).toEqual([true, true, true]);
  expect([needs("<main><p>"), needs("<main><p><script>")]).toEqual([false, false]);
});
