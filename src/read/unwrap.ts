const UNSPACED_SCRIPT = /[\u0e00-\u0e7f\u3000-\u30ff\u3400-\u9fff\uff00-\uffef]/;
const BROKEN_WORD = /(\p{L}+)[-‐]$/u;
/** "first- and second-class" */
const AFTER_HANGING_HYPHEN = /^(?:and|or|und|oder)\s/;
/** Words that nearly always keep a hyphen after them. */
const PREFIXES = /^(?:self|well|half|ill|non|anti|twenty|thirty|forty|fifty|sixty|seventy|eighty|ninety)$/;
const SAMPLE_LENGTH = 2_000_000;

/** Joins wrapped lines. The rest of the document shows whether a hyphen at a line's end belongs to the word. */
export class Unwrapper {
  private readonly source: string;
  private readonly splitsWords: boolean;
  private known: Set<string> | undefined;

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
    return this.splitsWords && !isCompound ? line.slice(0, -1) : line;
  }

  private uses(word: string): boolean {
    if (!this.known) {
      this.known = new Set();
      for (const [found] of this.source.toLowerCase().matchAll(/\p{L}+(?:-\p{L}+)?/gu)) this.known.add(found);
    }
    return this.known.has(word);
  }
}
