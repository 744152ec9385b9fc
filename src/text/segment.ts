import { layOut } from "./layout.ts";
import { type Span, trimSpan } from "./span.ts";
import { LEADING_ABBREVIATIONS, OTHER_ABBREVIATIONS, SENTENCE_OPENERS, words } from "./word-lists.ts";

export type { Span };

export interface Sentence extends Span {
  paragraph: number;
}

export interface Segments {
  paragraphs: Span[];
  sentences: Sentence[];
}

const LONGEST_SENTENCE = 1000;
// A stop, with the closing marks and footnote numbers that belong to its sentence.
const STOP = /[。！？｡।؟۔።]+[\p{Pe}\p{Pf}]*|[.!?…]{1,6}(?:[\p{Pe}\p{Pf}"'“‘«_*]|\[\w{1,4}\]|\s»(?=\s)){0,8}(?=\s)/gu;
const OTHER_OPENERS = words("der die das er sie es él ella il elle он она они это в на но по после");
const NATURAL_EDGES = [/[.!?]\s/g, /[;；]\s?/g, /[:：]\s|—|--/g, /,\s|[，、]/g, /\s/g];

/** Splits a text into paragraphs and trimmed sentences, which together hold all of it but white space. */
export function segment(text: string): Segments {
  const paragraphs: Span[] = [];
  const sentences: Sentence[] = [];
  for (const [paragraph, runs] of layOut(text).entries()) {
    paragraphs.push({ start: runs[0]?.start ?? 0, end: runs.at(-1)?.end ?? 0 });
    for (const run of runs) {
      let start = run.start;
      for (const length of sentenceEnds(text.slice(run.start, run.end))) {
        const end = run.start + length;
        for (const piece of splitSpan(text, { start, end }, LONGEST_SENTENCE)) sentences.push({ ...piece, paragraph });
        start = end;
      }
    }
  }
  return { paragraphs, sentences };
}

function sentenceEnds(run: string): number[] {
  const ends: number[] = [];
  for (const stop of run.matchAll(STOP)) {
    const end = stop.index + stop[0].length;
    const before = run.slice(Math.max(ends.at(-1) ?? 0, stop.index - 24), stop.index);
    if (endsSentence(before, stop[0], run.slice(end, end + 48))) ends.push(end);
  }
  return [...ends, run.length];
}

function endsSentence(before: string, stop: string, after: string): boolean {
  // In 「行く。」と言った the quotation is part of the sentence.
  if (!/^[.!?…]/.test(stop)) return !(/[」』]$/.test(stop) && /^[とっ]/.test(after));
  const next = /^[\s\p{Ps}\p{Pi}"'»_*¿¡—–-]*([\p{L}\p{N}]+)(\.?)/u.exec(after);
  const nextWord = next?.[1] ?? "";
  if (/^\p{Ll}(?!\p{Lu})/u.test(nextWord) || /^\s*[.,;:]/.test(after)) return false;
  if (/^\s*\((?:\d|[^.)]{1,24}\)[.,;])/.test(after)) return false;
  if (!/^\.(?![."'”’)\]])/.test(stop)) return true;
  const word = /[\p{L}\p{N}][\p{L}\p{M}\p{N}.'’]*$/u.exec(before)?.[0] ?? "";
  const lower = word.toLowerCase();
  // In running text, "MS." is a manuscript or a disease, and "им." after a verb is the pronoun.
  const isOtherWord =
    (word === "MS" && /\p{Ll}/u.test(before + after)) || (word === "им" && /(?:л[аио]?|ся|сь|т|ть) им$/.test(before));
  if (LEADING_ABBREVIATIONS.has(lower) && !isOtherWord) return false;
  if (/^\s*(?:\d{1,3}|[IVX]{1,5})$/.test(before)) return false;
  if (/^\d\d?$/.test(word) && /^(?:Januar|Februar|März|Mai|Ju[nl]i|Oktober|Dezember|Jahrhunderts?)$/.test(nextWord)) {
    return false;
  }
  if (/\bWar I$/.test(before)) return true;
  const isShortened = /^(?:\p{L}{1,2}\.)*[\p{Lu}\p{Ll}]$/u.test(word) || OTHER_ABBREVIATIONS.has(lower);
  if (!isShortened || (word === "no" && !/^\d/.test(nextWord))) return true;
  // In capitals, any word looks like the first of a sentence, so only the likeliest count.
  if (/^\p{Lu}{2,}$/u.test(nextWord)) return /^(?:THE|HE|SHE|IT|THEY|WE|THIS)$/.test(nextWord);
  if (OTHER_OPENERS.has(nextWord.toLowerCase()) && !next?.[2]) return true;
  return SENTENCE_OPENERS.has(nextWord.toLowerCase()) && !(nextWord.length === 1 && next?.[2]);
}

/** Trimmed pieces of at most `limit` characters, cut at the best edge in the later part of each. */
export function splitSpan(text: string, span: Span, limit: number): Span[] {
  const pieces: Span[] = [];
  let rest = trimSpan(text, span);
  while (rest.end - rest.start > limit) {
    const cut = naturalEdge(text, rest.start + Math.ceil(limit / 3), rest.start + limit);
    pieces.push(trimSpan(text, { start: rest.start, end: cut }));
    rest = trimSpan(text, { start: cut, end: rest.end });
  }
  return rest.start < rest.end ? [...pieces, rest] : pieces;
}

function naturalEdge(text: string, from: number, to: number): number {
  const window = text.slice(from, to);
  for (const edge of NATURAL_EDGES) {
    const last = [...window.matchAll(edge)].findLast(
      (match) => !/\b\p{Lu}\p{L}{0,3}\.$/u.test(window.slice(Math.max(0, match.index - 5), match.index + 1)),
    );
    if (last) return from + last.index + last[0].length;
  }
  return /[\ud800-\udbff]$/.test(window) ? to - 1 : to;
}
