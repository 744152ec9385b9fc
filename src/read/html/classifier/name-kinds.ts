import { nameTokens } from "./tokens.ts";

/** Words in class names that mean much the same. Each kind is one feature, so rare words share what is learned. */
const KINDS = [
  "comment comments commentlist kommentar kommentare disqus respond reply replies discussion",
  "nav navbar navigation menu submenu breadcrumb breadcrumbs pagination pager toolbar toc skip",
  "footer foot copyright colophon legal disclaimer disclosure",
  "sidebar aside rail secondary side",
  "related recommended recommendations popular trending similar more teaser teasers outbrain taboola latest recent next prev",
  "share sharing social sharedaddy follow like likes print",
  "newsletter subscribe subscription signup cta promo banner ad ads advert advertisement sponsored paywall donate",
  "cookie cookies consent gdpr modal popup overlay dialog login tooltip dropdown drawer",
  "author byline bio meta date time published tags tag categories info",
  "caption credit credits figure gallery photo image slideshow video media",
  "article entry post story prose markdown richtext rte wysiwyg body",
  "lead intro excerpt summary subtitle standfirst abstract dek description",
  "product price cart review reviews rating",
  "faq accordion tab tabs collapse",
  "hidden hide mobile sr invisible",
];

export const KIND_COUNT = KINDS.length;

const bitsByToken = new Map(KINDS.flatMap((words, kind) => nameTokensOf(words).map((token) => [token, 1 << kind])));

function nameTokensOf(words: string): number[] {
  return words.split(" ").flatMap(nameTokens);
}

/** One bit for each kind that the tokens name. */
export function kindsOf(tokens: number[]): number {
  let bits = 0;
  for (const token of tokens) bits |= bitsByToken.get(token) ?? 0;
  return bits;
}
