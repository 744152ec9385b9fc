const UNSPACED_SCRIPT = /[\u0e00-\u0e7f\u3000-\u30ff\u3400-\u9fff\uff00-\uffef]/;
const BROKEN_WORD = /(\p{L}+)[-‐]$/u;
/** "first- and second-class" */
const AFTER_HANGING_HYPHEN = /^(?:and|or|und|oder)\s/;
/** Words that nearly always keep a hyphen after them. */
const PREFIXES = /^(?:self|well|half|ill|non|anti|twenty|thirty|forty|fifty|sixty|seventy|eighty|ninety)$/;
/** What follows a hyphen after a capital in "London-based", "Vice-president" and "Ban Ki-moon". */
const AFTER_NAME =
  /^(?:\p{L}+(?:ed|ing|ly)|led|run|born|bound|made|built|held|style|like|wide|era|type|class|size|free|only|level|specific|term|time|year|day|up|off|out|in|on|to|general|president|chair\p{L}*|elect|east|west|mail|un|il|moon|sung|hye|wen|shek)$/u;
const SAMPLE_LENGTH = 2_000_000;

/** Joins wrapped lines. The rest of the document shows whether a hyphen at a line's end belongs to the word. */
export class Unwrapper {
  private readonly source: string;
  private readonly splitsWords: boolean;
  private known: Set<string> | undefined;
  private alone: Set<string> | undefined;

  /** Typeset text hyphenates words and typed text does not. `likelySplitsWords` is used if the text shows neither. */
  constructor(source: string, likelySplitsWords: boolean) {
    this.source = source.slice(0, SAMPLE_LENGTH);
    const breaks = [...this.source.matchAll(/-\n(\p{Ll}+)/gu)].map(({ index, 1: right }) => {
      const left = BROKEN_WORD.exec(this.source.slice(Math.max(0, index - 40), index + 1))?.[1];
      return this.uses(`${left?.toLowerCase()}${right}`);
    });
    const inWords = breaks.filter(Boolean).length;
    this.splitsWords = breaks.length < 5 ? likelySplitsWords : inWords > breaks.length / 4;
  }

  /** Returns `line` with its end adjusted (space added, hyphen kept or dropped) so that `next` can be appended. */
  leadInto(line: string, next: string): string {
    const last = line.at(-1) ?? "";
    if (last === "\u00ad") return line.slice(0, -1);
    if (UNSPACED_SCRIPT.test(last) && UNSPACED_SCRIPT.test(next.charAt(0))) return line;
    if (!"-‐—–".includes(last) || /(?:^|\s)[-‐—–]+$/.test(line.slice(-4))) return `${line} `;
    const left = BROKEN_WORD.exec(line.slice(-40))?.[1]?.toLowerCase();
    const right = /^\p{Ll}+/u.exec(next)?.[0];
    if (!left || !right) return line;
    if (this.uses(`${left}-${right}`)) return line;
    if (this.uses(left + right)) return line.slice(0, -1);
    if (AFTER_HANGING_HYPHEN.test(next)) return `${line} `;
    const isCompound = PREFIXES.test(left) || line.at(-left.length - 2) === "-" || next[right.length] === "-";
    const isName = /(?<![\p{L}-])\p{Lu}\p{Ll}+[-‐]$/u.test(line.slice(-40)) && !AFTER_NAME.test(right);
    const isSplit = this.splitsWords || (isName && !this.standsAlone(right));
    return isSplit && !isCompound ? line.slice(0, -1) : line;
  }

  /** Whether the text has it as a word of its own, besides at the start of a line after a hyphen. */
  private standsAlone(word: string): boolean {
    this.alone ??= new Set(this.source.match(/(?<=(?<![-‐])[ \n])\p{Ll}+/gu));
    return this.alone.has(word);
  }

  private uses(word: string): boolean {
    if (!this.known) {
      this.known = new Set();
      for (const [found] of this.source.toLowerCase().matchAll(/\p{L}+(?:-\p{L}+)?/gu)) this.known.add(found);
    }
    return this.known.has(word);
  }
}
