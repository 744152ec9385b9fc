import type { Span } from "../text/span.ts";

// The word lists are English only. Other languages are scored by length, punctuation and letter case.
const RELATION_WORD =
  /\b(m[ae]et\w*|marri\w+|wife|husband|friend\w*|father|mother|daughter|son|sister|brother|cousin|love[ds]?|wr[io]t(?:es?|ing) to|letters? (?:to|from)|visit\w*|introduc\w+|join\w+|acquaint\w+|intima\w+|together|stay\w+|liv(?:ed|ing) with|called (?:up)?on|elop\w+|quarrel\w*|\w*founde[dr]|hired|paid|partner\w*|appointed|sued|own(?:ed|s|er)|acquired|bought|succeeded|employ\w+|taught|worked)\b/i;
const BIBLIOGRAPHIC =
  /\b(?:pages? \d|pp?\. ?\d|vol\.|ibid|[Ss]ee \p{Lu}|Life of|Memoirs? of|thanks?|indebted|biographers?|edition|[Cc]opyright)|&c\b/u;
/** Matches where a name is only cited as the writer's source. */
const CITED =
  /^(?:['’]s (?:account|story|recollections)|,? (?:says|tells|relates|asserts|describes|records|remarks)\b)/;
const CITING = /\b(?:says|according to|(?:said|told|recorded|described) by) $/i;
const POSSESSIVE = /^['’]s\b/;
const IRREGULAR_VERB = `bade|bought|brought|came|drove|found|fought|gave|heard|held|hid|kept|knew|led|left|lent|made|paid|ran|saw|sent|shot|sold|sought|spoke|stole|taught|thought|told|took|went|won|wrote|written|seen|given|taken|known`;
/** Matches what lies between two names when the first does something to the second: " had once lent money to ". */
const ACTION = new RegExp(
  String.raw`^,? (?:who )?(?!and |or )(?:\p{Ll}+ ){0,3}(?:\p{Ll}{2,}ed|met|${IRREGULAR_VERB}) (?:(?!(?:and|but|that|when|which|as|than) )[\p{Ll}\d$£€][\p{Ll}\d,.]* ){0,5}$`,
  "u",
);
const NEAR_CHARS = 30;

/** How well a stretch of text reads as a quotation. Indexes, notes, headings and halves of quotations read badly. */
export function readability(text: string): number {
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  let score = -Math.max(0, text.length - 220) / 100;
  if (text.length < 40) score -= 1;
  if (!/[.!?。！？]["'”’)\]」]*$/.test(text)) score -= 3;
  if (count(/\d/g) > 0.09 * text.length) score -= 4;
  if (count(/\p{Lu}/gu) > 0.16 * text.length) score -= 4;
  if (/^(\p{Ll}|[[(])/u.test(text)) score -= 2.5;
  if (/^(?:This|These|Of th|But|And|Thus|Hence|However|There(?:fore)?|It)\b/.test(text)) score -= 0.5;
  if (count(/["“”]/g) % 2 === 1 || count(/[()]/g) % 2 === 1) score -= 1.5;
  if (count(/_/g) > 1 || text.includes(" | ")) score -= 0.5;
  if (BIBLIOGRAPHIC.test(text)) score -= 2.5;
  return score + (RELATION_WORD.test(text) ? 0.5 : 0);
}

/** How likely a sentence is to say something of these two names together, and not just to hold both. From -4 to 4. */
export function connection(text: string, sentence: Span, one: Span, other: Span): number {
  const [first, second] = one.start < other.start ? [one, other] : [other, one];
  const words = (start: number, end: number): string =>
    text.slice(Math.max(sentence.start, start), Math.min(sentence.end, end)).replace(/\s+/g, " ");
  const after = ({ end }: Span): string => words(end, end + NEAR_CHARS);
  const before = ({ start }: Span): string => words(start - NEAR_CHARS, start);
  const between = words(first.end, second.start);
  let score = -Math.min(2, between.length / 60);
  if (/[;:(；]|--|—/.test(between)) score -= 1.5;
  const otherNames = between.match(/(?<![.\p{L}])\p{Lu}\p{Ll}/gu)?.length ?? 0;
  score -= Math.min(1.5, otherNames / 2);
  const acts = ACTION.test(between) && !POSSESSIVE.test(after(second));
  if (acts) score += RELATION_WORD.test(between) ? 4 : 3;
  else if (RELATION_WORD.test(between)) score += otherNames > 0 ? 1 : 2.5;
  else if (RELATION_WORD.test(after(second))) score += 1;
  else if (/^,? (?:and |or )?$/.test(between)) score -= 1.5;
  for (const name of [first, second]) {
    if (CITED.test(after(name)) || CITING.test(before(name))) score -= 1.5;
    else if (POSSESSIVE.test(after(name))) score -= 0.75;
  }
  return Math.max(-4, score);
}
