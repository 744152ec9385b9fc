import { memoize } from "../memoize.ts";
import { hashText } from "../words.ts";

/** Words in order of frequency, and for each a fixed number of digits. bench/entities/vocabulary.py writes it. */
interface StoredTable {
  words: string;
  codes: string;
}

export interface StoredVocabulary {
  capitalised: StoredTable;
  lowerCase: StoredTable;
}

/** What is known of a word before any labels are read. The numbers are hashes or ids, and 0 is unknown. */
export interface WordType {
  form: "capitalised" | "lowerCase" | "other";
  /** Three letters or more, of any script, with no capital. Such words show a text's language. */
  isWord: boolean;
  lower: string;
  id: number;
  /** "Xx" for "Byron", "X." for "P.". */
  shape: number;
  prefix: number;
  suffix: number;
  ending: number;
  /** Its Brown cluster: words that stand in the same places. The low bits are the coarse ones. */
  brown: number;
  /** Its clusters by meaning. */
  coarse: number;
  fine: number;
  /** What a larger tagger takes it for when it stands alone: a person, place, creed and so on. */
  label: number;
  /** How common it is as written, and in lower case, on a logarithmic scale. */
  commonness: number;
  lowerCommonness: number;
  vector?: number[];
}

/** The commonness of about the 4,000 commonest words. */
export const COMMON = 4;
/** The labels of towns and countries, other places, and nationalities and creeds: spaCy's GPE, LOC and NORP. */
export const PLACE_LABELS = new Set([5, 8, 10]);
const CLUSTER_DIGITS = 6;
const FIRST_DIGIT = ";".charCodeAt(0);
const SKIPPED_DIGIT = "\\".charCodeAt(0);

/** The numbers from 0 to 63 that a stretch of a model's text holds, one a character. */
function readDigits(text: string, start: number, end: number): number[] {
  const digits: number[] = [];
  for (let at = start; at < end; at++) {
    const code = text.charCodeAt(at);
    digits.push(code - FIRST_DIGIT - (code > SKIPPED_DIGIT ? 1 : 0));
  }
  return digits;
}

class Table {
  readonly #ranks = new Map<string, number>();
  readonly #codes: string;

  constructor({ words, codes }: StoredTable) {
    for (const word of words.split(" ")) this.#ranks.set(word, this.#ranks.size);
    this.#codes = codes;
  }

  find(word: string): { commonness: number; digits: number[] } | undefined {
    const rank = this.#ranks.get(word);
    if (rank === undefined) return undefined;
    const width = this.#codes.length / this.#ranks.size;
    const commonness = 1 + Math.floor(Math.log2(100_000 / (rank + 100)) / 1.5);
    return { commonness, digits: readDigits(this.#codes, rank * width, (rank + 1) * width) };
  }
}

function shapeOf(word: string): string {
  const classes = word.replace(/\p{Lu}/gu, "X").replace(/[^\P{L}X]/gu, "x");
  return classes.replace(/\d/g, "9").replace(/x+|(X{4}|9{4})\w*/g, (_, run) => run ?? "x");
}

export type Vocabulary = (word: string) => WordType;

export function vocabularyFrom(stored: StoredVocabulary): Vocabulary {
  const [capitalised, lowerCase] = [new Table(stored.capitalised), new Table(stored.lowerCase)];
  return memoize((written): WordType => {
    const word = written.length > 1 ? written.replace(/\.$/, "") : written;
    const lower = word.toLowerCase().replaceAll("’", "'");
    // An address is no word, whatever its capitals.
    const isLatin = /^\p{sc=Latin}[^@/]*$/u.test(word);
    const form = !isLatin ? "other" : /\p{Lu}/u.test(word) ? "capitalised" : "lowerCase";
    const asLower = lowerCase.find(lower);
    const usual = form === "capitalised" ? word.charAt(0) + lower.slice(1) : "";
    const entry = form === "capitalised" ? (capitalised.find(word) ?? capitalised.find(usual)) : asLower;
    const [brownLow = 0, brownHigh = 0, coarse = -1, fineHigh = 0, fineLow = -1, label = 0] = entry?.digits ?? [];
    const table = form === "capitalised" ? 1 : -1;
    return {
      form,
      isWord: /^[\p{Ll}\p{Lo}][\p{Ll}\p{Lo}\p{M}]{2,}$/u.test(word),
      lower,
      id: hashText(lower.replace(/\d/g, "9").replace(/[“”]/, '"')),
      shape: hashText(shapeOf(written)),
      prefix: hashText(lower.slice(0, 3)),
      suffix: hashText(lower.slice(-3)),
      ending: hashText(lower.slice(-2)),
      brown: brownHigh * 64 + brownLow,
      coarse: table * (coarse + 1),
      fine: table * (fineHigh * 64 + fineLow + 1),
      label,
      commonness: entry?.commonness ?? 0,
      lowerCommonness: asLower?.commonness ?? 0,
      vector: entry?.digits.slice(CLUSTER_DIGITS).map((level) => (level - 32) / 32),
    };
  });
}
