import { Attributes, fieldFor, NO_ATTRIBUTES } from "./attributes.ts";
import { decodeInAttribute, decodeInText } from "./entities.ts";

/** A Buffer holds valid UTF-8. */
export type HtmlSource = string | Buffer;

export interface TagSink {
  /** Returns whether the element is now open, which one that closed itself may not be. */
  startTag(name: string, attributes: Attributes, closesItself: boolean): boolean;
  endTag(name: string): void;
  /** Not called for the content of scripts, styles and frames, except for JSON-LD. */
  text(text: string): void;
}

/** The name of a tag or an attribute. */
interface Name {
  written: Uint8Array;
  text: string;
  field: keyof Attributes | undefined;
  /** An element of this name holds no markup. */
  isRawText: boolean;
}

const RAW_TEXT_TAGS = new Set(["script", "style", "title", "textarea", "iframe", "noembed", "noframes", "xmp"]);
const END_TAG_START = Buffer.from("</");
const DASHES = Buffer.from("--");
const SPACE = 32;
const BANG = 33;
const DOUBLE_QUOTE = 34;
const AMPERSAND = 38;
const QUOTE = 39;
const DASH = 45;
const SLASH = 47;
const TAG_START = 60;
const EQUALS = 61;
const TAG_END = 62;
const QUESTION = 63;
/** Within this distance, a loop finds a byte faster than `indexOf`. */
const NEAR = 64;
const WINDOW_BYTES = 4096;
const MAX_CACHED_LENGTH = 64;

/** A cache of names by hash, so that most need no new string. */
const recentNames = new Array<Name>(2048).fill(nameOf(Buffer.alloc(0)));

function nameOf(written: Buffer): Name {
  const text = written.toString().toLowerCase();
  return { written: new Uint8Array(written), text, field: fieldFor(text), isRawText: RAW_TEXT_TAGS.has(text) };
}

const isLetter = (code: number): boolean => (code | 32) >= 97 && (code | 32) <= 122;
const endsName = (code: number): boolean => code <= SPACE || code === SLASH || code === TAG_END;

/**
 * Splits HTML into tags and text, as htmlparser2's tokenizer does. Most of a page is scripts and attribute values,
 * which this jumps over without decoding them.
 */
export class Scanner {
  private readonly bytes: Buffer;
  private readonly sink: TagSink;
  private at = 0;
  /** A decoded window of the bytes. Slicing ASCII from it is faster than decoding each piece. */
  private window = "";
  private windowStart = 0;

  constructor(source: HtmlSource, sink: TagSink) {
    this.bytes = typeof source === "string" ? Buffer.from(source) : source;
    this.sink = sink;
  }

  run(): void {
    const { length } = this.bytes;
    while (this.at < length) {
      this.textUpTo(this.nextMarkup());
      if (this.at < length) this.markup();
    }
  }

  /** A "<" that begins no tag, comment or declaration is text. */
  private nextMarkup(): number {
    for (let at = this.find(TAG_START, this.at); ; at = this.find(TAG_START, at + 1)) {
      const next = this.codeAt(at + 1);
      if (next < 0) return this.bytes.length;
      if (next === SLASH || isLetter(next) || next === BANG || next === QUESTION) return at;
    }
  }

  private markup(): void {
    const first = this.codeAt(++this.at);
    if (isLetter(first)) this.startTag();
    else if (first === BANG && this.codeAt(this.at + 1) === DASH && this.codeAt(this.at + 2) === DASH) this.comment();
    else {
      const name = first === SLASH && isLetter(this.codeAt(++this.at)) ? this.name(TAG_END) : undefined;
      this.at = this.find(TAG_END, this.at) + 1;
      if (name && this.at <= this.bytes.length) this.sink.endTag(name.text);
    }
  }

  private comment(): void {
    const { bytes, at: start } = this;
    this.at = bytes.length;
    for (let at = bytes.indexOf(DASHES, start); at >= 0; at = bytes.indexOf(DASHES, at + 1)) {
      const last = this.codeAt(at + 2) === BANG && at > start + 2 ? at + 3 : at + 2;
      if (this.codeAt(last) !== TAG_END) continue;
      this.at = last + 1;
      return;
    }
  }

  private startTag(): void {
    const tag = this.name(TAG_END);
    let attributes = NO_ATTRIBUTES;
    let closesItself = false;
    for (let code = this.skipSpace(); code !== TAG_END; code = this.skipSpace()) {
      if (code < 0) return;
      closesItself = code === SLASH;
      if (closesItself) {
        this.at++;
        continue;
      }
      const { field } = this.name(EQUALS);
      const value = this.skipSpace() === EQUALS ? this.value(field !== undefined) : "";
      if (!field) continue;
      if (attributes === NO_ATTRIBUTES) attributes = new Attributes();
      attributes[field] ??= value;
    }
    this.at++;
    if (this.sink.startTag(tag.text, attributes, closesItself) && tag.isRawText) this.rawText(tag.text, attributes);
  }

  private rawText(tag: string, { type }: Attributes): void {
    const { bytes } = this;
    let end = bytes.indexOf(END_TAG_START, this.at);
    while (end >= 0 && !this.isNameAt(end + 2, tag)) end = bytes.indexOf(END_TAG_START, end + 2);
    if (end < 0) end = bytes.length;
    if (tag === "title" || tag === "textarea") this.textUpTo(end);
    else if (tag === "xmp" || type === "application/ld+json") this.sink.text(bytes.toString("utf8", this.at, end));
    this.at = end;
  }

  private isNameAt(start: number, name: string): boolean {
    for (let at = 0; at < name.length; at++) if ((this.codeAt(start + at) | 32) !== name.charCodeAt(at)) return false;
    return start + name.length < this.bytes.length && endsName(this.codeAt(start + name.length));
  }

  /** Reads a name of at least one character, up to white space, "/", ">" or `stop`. */
  private name(stop: number): Name {
    const { bytes, at: start } = this;
    let hash = this.codeAt(start);
    let end = start + 1;
    for (let code = this.codeAt(end); !endsName(code) && code !== stop; code = this.codeAt(++end)) {
      hash = (hash * 31 + code) & (recentNames.length - 1);
    }
    this.at = end;
    const recent = recentNames[hash] as Name;
    let isSame = recent.written.length === end - start;
    for (let at = start; isSame && at < end; at++) isSame = bytes[at] === recent.written[at - start];
    if (isSame) return recent;
    const name = nameOf(bytes.subarray(start, end));
    if (end - start <= MAX_CACHED_LENGTH) recentNames[hash] = name;
    return name;
  }

  private value(isWanted: boolean): string {
    this.at++;
    const first = this.skipSpace();
    const isQuoted = first === DOUBLE_QUOTE || first === QUOTE;
    const start = isQuoted ? this.at + 1 : this.at;
    let end = start;
    if (isQuoted) end = this.find(first, start);
    else while (this.codeAt(end) > SPACE && this.codeAt(end) !== TAG_END) end++;
    this.at = isQuoted ? end + 1 : end;
    return isWanted ? this.decoded(start, end, true) : "";
  }

  private textUpTo(end: number): void {
    if (end > this.at) this.sink.text(this.decoded(this.at, end, false));
    this.at = end;
  }

  private decoded(start: number, end: number, isAttribute: boolean): string {
    const { bytes } = this;
    let bits = 0;
    let hasReference = false;
    for (let at = start; at < end; at++) {
      bits |= bytes[at] as number;
      if (bytes[at] === AMPERSAND) hasReference = true;
    }
    const text = bits > 127 ? bytes.toString("utf8", start, end) : this.ascii(start, end);
    return !hasReference ? text : isAttribute ? decodeInAttribute(text) : decodeInText(text);
  }

  private ascii(start: number, end: number): string {
    if (end > this.windowStart + this.window.length) {
      this.window = this.bytes.toString("latin1", start, Math.max(end, start + WINDOW_BYTES));
      this.windowStart = start;
    }
    return this.window.slice(start - this.windowStart, end - this.windowStart);
  }

  /** Gives the code of the character that it stops at. */
  private skipSpace(): number {
    let code = this.codeAt(this.at);
    while (code >= 0 && code <= SPACE) code = this.codeAt(++this.at);
    return code;
  }

  /** The next offset of `code`, or the end of the input. */
  private find(code: number, from: number): number {
    const { bytes } = this;
    const near = Math.min(from + NEAR, bytes.length);
    for (let at = from; at < near; at++) if (bytes[at] === code) return at;
    const found = bytes.indexOf(code, near);
    return found < 0 ? bytes.length : found;
  }

  /** -1 past the end. */
  private codeAt(at: number): number {
    return at < this.bytes.length ? (this.bytes[at] as number) : -1;
  }
}
