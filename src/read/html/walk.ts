import { checkCount, LIMITS } from "../limits.ts";
import { type Attributes, NO_ATTRIBUTES } from "./attributes.ts";
import { type HtmlSource, Scanner, type TagSink } from "./scan.ts";
import { BLOCK_TAGS, HEADINGS, VOID_TAGS } from "./tags.ts";

/** Every `open` gets its `close`, in order, however broken the markup is. */
export interface Visitor {
  open(tag: string, attributes: Attributes): void;
  text(text: string): void;
  close(tag: string): void;
}

interface Tag {
  name: string;
  isBlock: boolean;
  isVoid: boolean;
  implied: { ends: string[]; within: string[] } | undefined;
  /** Where on the stack it is open. */
  openAt: number[];
}

/** For tags with optional end tags: which open tags each one closes, and at which ancestors the search stops. */
const IMPLIED_ENDS = new Map<string, Tag["implied"]>([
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

/** The stack of open elements. Repairs bad nesting much as browsers do, at a cost per tag independent of depth. */
class OpenElements implements TagSink {
  readonly size = { elements: 0, depth: 0 };
  private readonly tags = new Map<string, Tag>();
  private readonly stack: Tag[] = [];
  private readonly blocksAt: number[] = [];
  private readonly visitor: Visitor;
  private readonly isXhtml: boolean;

  constructor(visitor: Visitor, isXhtml: boolean) {
    this.visitor = visitor;
    this.isXhtml = isXhtml;
  }

  startTag(name: string, attributes: Attributes, closesItself: boolean): boolean {
    const tag = this.tags.get(name) ?? this.registerTag(name);
    if (tag.isBlock) this.endTextBefore(tag);
    if (tag.implied) this.endImplied(tag.implied);
    const at = this.stack.length;
    checkCount(++this.size.elements, LIMITS.htmlElements, "HTML elements");
    checkCount(at, LIMITS.htmlDepth, "levels of nested HTML");
    this.size.depth = Math.max(this.size.depth, at);
    this.visitor.open(tag.name, attributes);
    if (tag.isBlock) this.blocksAt.push(at);
    tag.openAt.push(at);
    this.stack.push(tag);
    const isEmpty =
      tag.isVoid || (closesItself && (this.isXhtml || this.lastOpen("svg") >= 0 || this.lastOpen("math") >= 0));
    if (isEmpty) this.closeFrom(at);
    return !isEmpty;
  }

  text(text: string): void {
    this.visitor.text(text);
  }

  endTag(name: string): void {
    if (name === "body" || name === "html") return;
    if (name === this.stack.at(-1)?.name) {
      this.closeFrom(this.stack.length - 1);
      return;
    }
    if (name === "br") this.startTag(name, NO_ATTRIBUTES, true);
    const nearestBlock = this.blocksAt.at(-1) ?? -1;
    const endsAnyHeading =
      name.length === 2 && HEADINGS.has(name) && HEADINGS.has(this.stack[nearestBlock]?.name ?? "");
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

  private endImplied({ ends, within }: NonNullable<Tag["implied"]>): void {
    for (const ended of ends) {
      const at = this.lastOpen(ended);
      if (at >= 0 && !this.opensAfter(within, at)) this.closeFrom(at);
    }
  }

  private opensAfter(names: string[], at: number): boolean {
    for (const name of names) if (this.lastOpen(name) > at) return true;
    return false;
  }

  private endTextBefore(tag: Tag): void {
    if (tag.name === "button" || tag.name === "noscript") return;
    const drawing = this.lastOpen("svg");
    if (drawing >= 0 && drawing > this.lastOpen("foreignobject")) this.closeFrom(drawing);
    const at = this.blocksAt.at(-1) ?? -1;
    const open = at < 0 ? "" : (this.stack[at] as Tag).name;
    if (open === "p" || (HEADINGS.has(open) && HEADINGS.has(tag.name))) this.closeFrom(at);
  }

  private lastOpen(name: string): number {
    return this.tags.get(name)?.openAt.at(-1) ?? -1;
  }

  private registerTag(name: string): Tag {
    const tag = {
      name,
      isBlock: BLOCK_TAGS.has(name),
      isVoid: VOID_TAGS.has(name),
      implied: IMPLIED_ENDS.get(name),
      openAt: [],
    };
    this.tags.set(name, tag);
    return tag;
  }
}

/** One pass over HTML. Nothing is run or loaded. In XHTML, `<tag/>` is an empty element. */
export function walkHtml(source: HtmlSource, visitor: Visitor, isXhtml: boolean): { elements: number; depth: number } {
  const elements = new OpenElements(visitor, isXhtml);
  new Scanner(source, elements).run();
  elements.closeFrom(0);
  return elements.size;
}
