import { Tokenizer } from "htmlparser2";
import { checkCount, LIMITS } from "../limits.ts";
import { BLOCK_TAGS, HEADINGS, VOID_TAGS } from "./tags.ts";

export type Attributes = Partial<Record<AttributeName, string>>;

/** Every `open` gets its `close`, in order, however broken the markup is. */
export interface Visitor {
  open(tag: string, attributes: Attributes): void;
  text(text: string): void;
  close(tag: string): void;
}

const ATTRIBUTE_NAMES = [
  ...["alttext", "aria-hidden", "class", "colspan", "content", "data-testid", "datetime", "hidden", "href"],
  ...["id", "itemprop", "lang", "name", "property", "rel", "role", "rowspan", "start", "style", "type", "xml:lang"],
] as const satisfies string[];
type AttributeName = (typeof ATTRIBUTE_NAMES)[number];
const WANTED = new Map<string, AttributeName>(ATTRIBUTE_NAMES.map((name) => [name, name]));

interface Tag {
  name: string;
  isBlock: boolean;
  isVoid: boolean;
  /** Where on the stack it is open. */
  openAt: number[];
}

/** For tags whose end may be left out: the tags that each one ends, and those it does not look past. */
const IMPLIED_ENDS = new Map<string, { ends: string[]; within: string[] }>([
  ["li", { ends: ["li"], within: ["ul", "ol", "menu", "table"] }],
  ["dd", { ends: ["dd", "dt"], within: ["dl", "table"] }],
  ["dt", { ends: ["dd", "dt"], within: ["dl", "table"] }],
  ["td", { ends: ["td", "th"], within: ["table"] }],
  ["th", { ends: ["td", "th"], within: ["table"] }],
  ["tr", { ends: ["tr", "caption"], within: ["table"] }],
  ["tbody", { ends: ["thead", "tbody", "caption"], within: ["table"] }],
  ["a", { ends: ["a"], within: ["table"] }],
  ["button", { ends: ["button"], within: ["table"] }],
  ["rt", { ends: ["rt", "rp"], within: ["ruby"] }],
  ["body", { ends: ["head"], within: [] }],
]);

/**
 * The open elements, repaired much as browsers do. It stands in for htmlparser2's `Parser`, whose work for each tag
 * grows with the depth, and which nests every paragraph of a page that leaves a `<font>` open in each.
 */
class OpenElements {
  private readonly tags = new Map<string, Tag>();
  private readonly stack: Tag[] = [];
  private readonly blocksAt: number[] = [];
  private readonly visitor: Visitor;
  readonly size = { elements: 0, depth: 0 };

  constructor(visitor: Visitor) {
    this.visitor = visitor;
  }

  get inForeignContent(): boolean {
    return this.lastOpen("svg") >= 0 || this.lastOpen("math") >= 0;
  }

  open(name: string, attributes: Attributes): void {
    const tag = this.tags.get(name) ?? this.learn(name);
    if (tag.isBlock) this.endTextBefore(tag);
    const implied = IMPLIED_ENDS.get(name);
    for (const ended of implied?.ends ?? []) {
      const at = this.lastOpen(ended);
      if (at >= 0 && implied?.within.every((limit) => this.lastOpen(limit) < at)) this.closeFrom(at);
    }
    checkCount(++this.size.elements, LIMITS.htmlElements, "HTML elements");
    this.size.depth = Math.max(this.size.depth, this.stack.length);
    checkCount(this.size.depth, LIMITS.htmlDepth, "levels of nested HTML");
    this.visitor.open(tag.name, attributes);
    if (tag.isBlock) this.blocksAt.push(this.stack.length);
    tag.openAt.push(this.stack.length);
    this.stack.push(tag);
    if (tag.isVoid) this.closeFrom(this.stack.length - 1);
  }

  close(name: string): void {
    if (name === "body" || name === "html") return;
    if (name === "br") this.open(name, {});
    const nearestBlock = this.blocksAt.at(-1) ?? -1;
    const endsAnyHeading = HEADINGS.has(name) && HEADINGS.has(this.stack[nearestBlock]?.name ?? "");
    const at = endsAnyHeading ? nearestBlock : this.lastOpen(name);
    if (at < 0) return;
    const crossesBlock = at < nearestBlock;
    if (crossesBlock && (at < this.lastOpen("table") || /^(span|font|b|i|em|strong)$/.test(name))) return;
    this.closeFrom(at);
  }

  closeFrom(at: number): void {
    while (this.stack.length > at) {
      const tag = this.stack.pop() as Tag;
      tag.openAt.pop();
      if (tag.isBlock) this.blocksAt.pop();
      this.visitor.close(tag.name);
    }
  }

  private endTextBefore(tag: Tag): void {
    if (tag.name === "button" || tag.name === "noscript") return;
    const drawing = this.lastOpen("svg");
    if (drawing > this.lastOpen("foreignobject")) this.closeFrom(drawing);
    const at = this.blocksAt.at(-1) ?? -1;
    const open = this.stack[at]?.name ?? "";
    if (open === "p" || (HEADINGS.has(open) && HEADINGS.has(tag.name))) this.closeFrom(at);
  }

  private lastOpen(name: string): number {
    return this.tags.get(name)?.openAt.at(-1) ?? -1;
  }

  private learn(name: string): Tag {
    const tag = { name, isBlock: BLOCK_TAGS.has(name), isVoid: VOID_TAGS.has(name), openAt: [] };
    this.tags.set(name, tag);
    return tag;
  }
}

/** One pass over HTML. Nothing is run or loaded. In XHTML, `<tag/>` is an empty element. */
export function walkHtml(source: string, visitor: Visitor, isXhtml: boolean): { elements: number; depth: number } {
  const elements = new OpenElements(visitor);
  const ignore = (): void => {};
  let tag = "";
  let attributes: Attributes = {};
  let attribute: AttributeName | undefined;
  let value = "";
  const tokenizer = new Tokenizer(
    { recognizeSelfClosing: isXhtml },
    {
      onopentagname(start, end): void {
        tag = source.slice(start, end).toLowerCase();
        attributes = {};
      },
      onattribname(start, end): void {
        attribute = WANTED.get(source.slice(start, end).toLowerCase());
        value = "";
      },
      onattribdata(start, end): void {
        if (attribute) value += source.slice(start, end);
      },
      onattribentity(codePoint): void {
        if (attribute) value += String.fromCodePoint(codePoint);
      },
      onattribend(): void {
        if (attribute) attributes[attribute] ??= value;
      },
      onopentagend: () => elements.open(tag, attributes),
      onselfclosingtag(): void {
        elements.open(tag, attributes);
        if (!VOID_TAGS.has(tag) && (isXhtml || elements.inForeignContent)) elements.close(tag);
      },
      onclosetag: (start, end) => elements.close(source.slice(start, end).toLowerCase()),
      ontext: (start, end) => visitor.text(source.slice(start, end)),
      ontextentity: (codePoint) => visitor.text(String.fromCodePoint(codePoint)),
      isInForeignContext: () => elements.inForeignContent,
      oncdata: ignore,
      oncomment: ignore,
      ondeclaration: ignore,
      onprocessinginstruction: ignore,
      onend: ignore,
    },
  );
  tokenizer.write(source);
  tokenizer.end();
  elements.closeFrom(0);
  return elements.size;
}
