import type { TextRun } from "../document.ts";
import type { Element } from "./element.ts";

const UNEVEN_SPACE = /\s{2,}|[^\S ]/g;

/** The text of the current block, with white space collapsed as a browser shows it. */
export class Line {
  /** The innermost element that holds all of it. */
  owner: Element | undefined;
  spans: TextRun[] = [];
  linkChars = 0;
  length = 0;
  private parts: string[] = [];
  /** White space that is written only if more text follows. */
  private gap = "";

  get endsInBreak(): boolean {
    return this.gap === "\n";
  }

  get lastCharacter(): string {
    return this.gap || (this.parts.at(-1)?.at(-1) ?? "");
  }

  space(): void {
    if (this.length > 0) this.gap ||= " ";
  }

  break(): void {
    if (this.length > 0) this.gap = "\n";
  }

  /** `words` is `text` trimmed. `span` is the link or code they are part of. */
  write(text: string, words: string, span: TextRun | undefined): void {
    if (text.charCodeAt(0) !== words.charCodeAt(0)) this.space();
    this.writeExactly(words.replace(UNEVEN_SPACE, " "), span);
    if (text.charCodeAt(text.length - 1) !== words.charCodeAt(words.length - 1)) this.space();
  }

  writeExactly(text: string, span?: TextRun): void {
    if (this.gap) this.push(this.gap);
    this.gap = "";
    if (span && this.spans.at(-1) !== span) {
      span.start = this.length;
      this.spans.push(span);
    }
    this.push(text);
    if (span) span.end = this.length;
    if (span?.href !== undefined) this.linkChars += text.length;
  }

  /** The text from `start` on, if that is no more than `most` characters. */
  shortTail(start: number, most: number): string | undefined {
    const size = this.length - start;
    if (size <= 0 || size > most) return undefined;
    return this.parts.slice(-size).reduceRight((tail, part) => (tail.length < size ? part + tail : tail), "");
  }

  /** Removes everything written from offset `start` on. */
  cut(start: number): void {
    let first = "";
    while (this.length > start) {
      first = this.parts.pop() ?? "";
      this.length -= first.length;
    }
    if (first === "\n") this.gap = first;
    while ((this.spans.at(-1)?.start ?? -1) >= start) {
      const span = this.spans.pop();
      if (span?.href !== undefined) this.linkChars -= span.end - span.start;
    }
    const last = this.spans.at(-1);
    if (last) last.end = Math.min(last.end, start);
  }

  toString(): string {
    return this.parts.join("");
  }

  private push(part: string): void {
    this.parts.push(part);
    this.length += part.length;
  }
}
