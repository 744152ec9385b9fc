import { decodeHTML, decodeHTMLAttribute } from "entities/decode";

const ATTRIBUTE_NAMES = [
  ...(["alttext", "aria-hidden", "class", "colspan", "content", "data-testid", "datetime", "hidden", "href"] as const),
  ...(["id", "itemprop", "lang", "name", "property", "role", "rowspan", "start", "style", "type"] as const),
];
type AttributeName = (typeof ATTRIBUTE_NAMES)[number];
export type Attributes = Record<AttributeName, string | undefined>;

/** A Buffer holds valid UTF-8. */
export type HtmlSource = string | Buffer;

export interface TagSink {
  /** Returns whether the element is now open, which one that closed itself may not be. */
  startTag(name: string, attributes: Attributes, closesItself: boolean): boolean;
  endTag(name: string): void;
  text(text: string): void;
}

const WANTED = new Map<string, AttributeName>([
  ...ATTRIBUTE_NAMES.map((name) => [name, name] as const),
  ["xml:lang", "lang"],
]);
export const NO_ATTRIBUTES = Object.fromEntries(ATTRIBUTE_NAMES.map((name) => [name, undefined])) as Attributes;
/** Elements whose content is not markup, and what ends each. */
const RAW_TEXT_ENDS = new Map(
  ["script", "style", "title", "textarea", "iframe", "noembed", "noframes", "xmp"].map((name) => [
    name,
    new RegExp(`</${name}[\\s/>]`, "gi"),
  ]),
);
const BEYOND_ASCII = /[\x80-\xff]/;
const COMMENT_END = /--!?>/g;
const [SPACE, DOUBLE_QUOTE, QUOTE, SLASH, EQUALS, TAG_END] = [32, 34, 39, 47, 61, 62];

const isLetter = (code: number): boolean => (code | 32) >= 97 && (code | 32) <= 122;

/**
 * Splits HTML into tags and text. Most of a page is scripts and attribute values, which this jumps over with
 * `indexOf`. A general tokenizer looks at every character, and that was the largest cost of reading a page.
 * UTF-8 is scanned byte by byte, and only the parts that are handed on are decoded.
 */
export class Scanner {
  private readonly source: string;
  private readonly bytes: Buffer | undefined;
  private readonly sink: TagSink;
  private at = 0;

  constructor(source: HtmlSource, sink: TagSink) {
    this.bytes = typeof source === "string" ? undefined : source;
    this.source = source.toString("latin1");
    this.sink = sink;
  }

  run(): void {
    const { source } = this;
    while (this.at < source.length) {
      this.textUpTo(this.nextMarkup());
      if (this.at < source.length) this.markup();
    }
  }

  /** A "<" that begins no tag, comment or declaration is text. */
  private nextMarkup(): number {
    const { source } = this;
    for (let at = source.indexOf("<", this.at); at >= 0; at = source.indexOf("<", at + 1)) {
      const next = source[at + 1];
      if (next === "/" || isLetter(source.charCodeAt(at + 1)) || next === "!" || next === "?") return at;
    }
    return source.length;
  }

  private markup(): void {
    const { source, at } = this;
    if (isLetter(source.charCodeAt(at + 1))) this.startTag();
    else if (source.startsWith("!--", at + 1)) {
      COMMENT_END.lastIndex = at + 2;
      this.at = COMMENT_END.test(source) ? COMMENT_END.lastIndex : source.length;
    } else {
      this.at += 2;
      const name = source[at + 1] === "/" && isLetter(source.charCodeAt(this.at)) && this.name(TAG_END);
      this.at = this.find(">") + 1;
      if (name && this.at <= source.length) this.sink.endTag(name);
    }
  }

  private startTag(): void {
    const { source } = this;
    this.at++;
    const tag = this.name(TAG_END);
    let attributes = NO_ATTRIBUTES;
    let closesItself = false;
    for (let code = this.skipSpace(); code !== TAG_END; code = this.skipSpace()) {
      if (this.at >= source.length) return;
      closesItself = code === SLASH;
      if (closesItself) {
        this.at++;
        continue;
      }
      const name = WANTED.get(this.name(EQUALS));
      const value = this.skipSpace() === EQUALS ? this.value(name !== undefined) : "";
      if (!name) continue;
      if (attributes === NO_ATTRIBUTES) attributes = { ...NO_ATTRIBUTES };
      attributes[name] ??= value.includes("&") ? decodeHTMLAttribute(value) : value;
    }
    this.at++;
    const rawEnd = this.sink.startTag(tag, attributes, closesItself) && RAW_TEXT_ENDS.get(tag);
    if (!rawEnd) return;
    rawEnd.lastIndex = this.at;
    const end = rawEnd.exec(source)?.index ?? source.length;
    if (tag === "title" || tag === "textarea") this.textUpTo(end);
    else if (tag === "xmp" || attributes.type === "application/ld+json") this.sink.text(this.slice(this.at, end));
    this.at = end;
  }

  /** At least one character, in lower case. Besides what ends any name, `stop` ends this one. */
  private name(stop: number): string {
    const { source } = this;
    const start = this.at;
    let end = start;
    let hasCapital = false;
    for (; end < source.length; end++) {
      const code = source.charCodeAt(end);
      if (end > start && (code <= SPACE || code === SLASH || code === TAG_END || code === stop)) break;
      hasCapital ||= code >= 65 && code <= 90;
    }
    this.at = end;
    return hasCapital ? source.slice(start, end).toLowerCase() : source.slice(start, end);
  }

  private value(isWanted: boolean): string {
    const { source } = this;
    this.at++;
    const first = this.skipSpace();
    if (first === DOUBLE_QUOTE || first === QUOTE) {
      const start = ++this.at;
      this.at = this.find(first === QUOTE ? "'" : '"') + 1;
      return isWanted ? this.slice(start, this.at - 1) : "";
    }
    const start = this.at;
    while (source.charCodeAt(this.at) > SPACE && source.charCodeAt(this.at) !== TAG_END) this.at++;
    return isWanted ? this.slice(start, this.at) : "";
  }

  private slice(start: number, end: number): string {
    const text = this.source.slice(start, end);
    return this.bytes && BEYOND_ASCII.test(text) ? this.bytes.toString("utf8", start, end) : text;
  }

  /** Gives the code of the character that it stops at. */
  private skipSpace(): number {
    while (this.at < this.source.length) {
      const code = this.source.charCodeAt(this.at);
      if (code > SPACE) return code;
      this.at++;
    }
    return 0;
  }

  private find(character: string): number {
    const found = this.source.indexOf(character, this.at);
    return found < 0 ? this.source.length : found;
  }

  private textUpTo(end: number): void {
    if (end === this.at) return;
    const text = this.slice(this.at, end);
    this.sink.text(text.includes("&") ? decodeHTML(text) : text);
    this.at = end;
  }
}
