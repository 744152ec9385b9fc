import { SITE_TALK } from "./phrases.ts";
import { ADDRESSES_VISITOR, type Vocabulary } from "./vocabulary.ts";

export const SHORT = 1500;
export const VERY_SHORT = 500;
const LONGEST_WALL = 6000;
// A page with fewer characters than this, apart from a wall's phrase, has no content of its own.
const ONE_FULL_SENTENCE = 100;

const MIN_WEIGHT = 3;
const CHARS_PER_EXTRA_WEIGHT = 200;

const QUOTED = /"[^"\n]{1,200}"|[“„«「][^“”»」\n]{1,200}[“”»」]/g;
const FULL_NAME = /\p{Lu}\p{Ll}+ \p{Lu}\p{Ll}+/gu;
const SENTENCE_END = /\n+|(?<=[.!?])\s+|(?<=[。！？])/;
const DENSE_SCRIPT = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/gu;

function folded(text: string): string {
  return text
    .toLowerCase()
    .replaceAll("’", "'")
    .replace(/[^\S\n]+/g, " ");
}

/** The sentences' length in English-equivalent characters: a CJK character counts as three. */
function sizeOf(sentences: string[]): number {
  return sentences.join("").replace(DENSE_SCRIPT, "xxx").length;
}

/**
 * A page's words, for telling a wall from a page about walls. Both hold the same phrases, but an article quotes them
 * or goes on to speak of other things, and a wall speaks only to its visitor and of the site.
 */
export class Wording {
  /** The parts of a title such as "Not found | Gazette", and the first line, each without its closing marks. */
  readonly titles: string[];
  readonly #sentences: string[];
  readonly #length: number;
  readonly #namesSomeone: boolean;

  constructor({ title, text }: { title: string; text: string }) {
    const unquoted = text.slice(0, LONGEST_WALL).replace(QUOTED, "_");
    const firstLine = unquoted.slice(0, 120).split("\n")[0] ?? "";
    // In a long page's title, a colon more often leads from a catchphrase to its subject.
    const separator = text.length < VERY_SHORT ? /\s[|·•–—-]\s|:\s/ : /\s[|·•–—-]\s/;
    const parts = [...title.slice(0, 300).replace(QUOTED, "_").split(separator), firstLine];
    this.titles = parts.map((part) => folded(part.replace(/[\s.!?…]+$/, "").trim()));
    this.#length = text.length;
    // Headings and buttons have capitals too, so only whole sentences are looked at.
    const prose = text
      .slice(0, SHORT)
      .split("\n")
      .filter((line) => /[.!?]$/.test(line));
    this.#namesSomeone =
      prose
        .join("\n")
        .match(FULL_NAME)
        ?.some((name) => !SITE_TALK.test(folded(name))) ?? false;
    const sentences = text.length < LONGEST_WALL ? folded(unquoted).split(SENTENCE_END) : [];
    this.#sentences = sentences.flatMap((sentence) => sentence.trim() || []);
  }

  isTitled(pattern: RegExp): boolean {
    return this.titles.some((part) => pattern.test(part));
  }

  /** Whether the title or a sentence has the phrase, outside quotation marks. */
  says(phrase: RegExp): boolean {
    return this.isTitled(phrase) || this.#sentences.some((sentence) => phrase.test(sentence));
  }

  /** Whether a short page has the phrase near its end. */
  endsWith(phrase: RegExp): boolean {
    return this.#length < SHORT && this.#sentences.slice(-10).some((sentence) => phrase.test(sentence));
  }

  /** Whether the page has almost no content, apart from its heading, site messages and sentences with `phrase`. */
  lacksContent(phrase?: RegExp, longest = SHORT): boolean {
    if (this.#length >= longest) return false;
    const own = sizeOf(
      this.#sentences.filter((sentence) => {
        return !this.titles.includes(sentence) && !SITE_TALK.test(sentence) && !phrase?.test(sentence);
      }),
    );
    return own < Math.max(ONE_FULL_SENTENCE, sizeOf(this.#sentences) / 3);
  }

  /**
   * Whether the page lacks content, addresses the visitor and uses this vocabulary. More matches are needed if it is
   * longer or names a person.
   */
  matchesVocabulary(vocabulary: Vocabulary): boolean {
    const words = this.#sentences.join(" ");
    if (!this.lacksContent() || !ADDRESSES_VISITOR.test(words)) return false;
    const needed = MIN_WEIGHT + (this.#namesSomeone ? 1 : 0) + Math.floor(words.length / CHARS_PER_EXTRA_WEIGHT);
    return vocabulary.reduce((sum, { idea, weight }) => sum + (idea.test(words) ? weight : 0), 0) >= needed;
  }

  saysOnly(phrase: RegExp, longest = SHORT): boolean {
    return this.lacksContent(phrase, longest) && this.says(phrase);
  }
}
