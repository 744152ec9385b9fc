import type { Block, TextRun } from "../document.ts";
import type { Attributes } from "./attributes.ts";
import { childElement, type Element, type HtmlBlock, IN, rootElement } from "./element.ts";
import { Line } from "./line.ts";
import { Declarations } from "./metadata.ts";
import { Tags } from "./name-tags.ts";
import type { HtmlSource } from "./scan.ts";
import { TableRows } from "./table-rows.ts";
import { type Visitor, walkHtml } from "./walk.ts";

export interface ParsedHtml {
  /** All the page's text, in order. */
  blocks: HtmlBlock[];
  declared: Declarations;
  elements: number;
  depth: number;
}

/** Edit links, page numbers and text for screen readers, which would land in the middle of a sentence. */
const ASIDE_NAMES =
  /(?:^| )(?:mw-editsection|mw-cite-backlink|sortkey|pagenum|sr-only|screen-reader-text|visually-?hidden|headerlink)(?: |$)/;
const POPUP_NAMES = /(?:tooltip|popover|rollover|hovercard)[\w-]{0,20}(?:text|content|block|body|inner)(?: |$)/i;
const FOOTNOTE_MARK = /^\s*\[[^[\]]+\](?::[\s\d–-]+)?$/;
const LINKED_FOOTNOTE_MARK = /^\s*(?:\[(?:\d+|[A-Za-z])\]|[¶#↩↑^]\ufe0e?)$/;

/** Splits HTML into blocks of text, each with the element that holds it. */
export function parseHtml(source: HtmlSource, isXhtml = source.slice(0, 5).toString() === "<?xml"): ParsedHtml {
  const writer = new BlockWriter(source.length);
  const size = walkHtml(source, writer, isXhtml);
  writer.endBlock();
  return { blocks: writer.blocks, declared: writer.declared, ...size };
}

class BlockWriter implements Visitor {
  readonly blocks: HtmlBlock[] = [];
  readonly declared = new Declarations();
  private readonly tables: TableRows;
  private readonly tags = new Tags();
  private readonly blockTags: string[] = [];
  /** Where each open `<sup>` or `<a>` began, in case it turns out to be a footnote mark. */
  private readonly marks: { line: Line; start: number }[] = [];
  private element = rootElement();
  private line = new Line();
  private span: TextRun | undefined;
  private spanOwner: Element | undefined;
  private serial = 0;
  private silentDepth = 0;
  private images = 0;
  private fields = 0;
  private justClosed = "";
  private abutting = "";

  constructor(sourceLength: number) {
    this.tables = new TableRows(this.blocks, sourceLength);
  }

  open(tag: string, attributes: Attributes): void {
    if (this.silentDepth > 0) {
      this.silentDepth++;
      return;
    }
    this.declared.open(tag, attributes, this.element);
    if (tag === "img" || tag === "video" || tag === "iframe") this.images++;
    else if (tag === "input" || tag === "select" || tag === "textarea")
      this.fields += attributes.type === "hidden" ? 0 : 1;
    const element = childElement(this.element, tag, attributes, ++this.serial);
    const { isBlock, isSilent } = element.traits;
    const formula = tag === "math" ? attributes.alttext : undefined;
    if (formula) this.text(formula.replace(/^\{\\displaystyle (.*)\}$/s, "$1"));
    if (formula || isSilent || (!isBlock && this.isAside(element))) {
      this.silentDepth++;
      return;
    }

    if (isBlock) this.openBlock(element, attributes);
    else this.openInline(element, attributes);
    this.tags.open(element, attributes, this.line.length);
    this.element = element;
  }

  text(text: string): void {
    this.declared.text(text);
    if (this.silentDepth > 0) return;
    const { element, line } = this;
    const words = text.trim();
    if (words === "" && !(element.inside & IN.pre)) {
      line.space();
      return;
    }
    this.tags.text(words, line.length);
    if (element.inside & IN.pre) line.writeExactly(text.replace(/\r\n?/g, "\n"));
    else {
      // A dateline, as in "<cite>Geneva (Reuters)</cite>Byron has left".
      const abutting = this.justClosed === "cite" ? "elements" : this.abutting;
      if (abutting && !(element.inside & IN.code) && standApart(line.lastCharacter, words, abutting)) line.space();
      line.write(text, words, this.span);
    }
    if (line.owner === undefined) line.owner = element;
    while (!line.owner.isOpen && line.owner.parent) line.owner = line.owner.parent;
    this.justClosed = this.abutting = "";
  }

  close(tag: string): void {
    if (this.silentDepth > 0) {
      if (--this.silentDepth === 0) this.declared.close();
      return;
    }
    const { element } = this;
    if (element.traits.isBlock) {
      this.endBlock();
      this.blockTags.pop();
      this.tables.close(element);
    } else if (tag === "sup" || tag === "a") this.dropFootnoteMark(tag);
    if (element === this.spanOwner) this.span = this.spanOwner = undefined;
    this.justClosed = tag;
    element.isOpen = false;
    this.element = element.parent ?? element;
  }

  endBlock(): void {
    const { line, images, fields } = this;
    const { owner: element, spans, linkChars } = line;
    if (!element) return;
    this.line = new Line();
    if (this.span) this.span = { ...this.span };
    const text = line.toString();
    const { nameTag, times } = this.tags.take();
    if (text.trim() === "") return;
    const { inside, heading, item } = element;
    let kind: Block["kind"] = "paragraph";
    if (inside & IN.pre) kind = "code";
    else if (heading) kind = "heading";
    else if (item && !item.hasText) kind = "item";
    if (item) item.hasText = true;
    this.blocks.push({
      kind,
      text,
      spans,
      level: heading || item?.list.depth,
      number: item?.number,
      group: item?.list.group,
      quoted: (inside & IN.quote) !== 0,
      element,
      tag: this.blockTags.at(-1) ?? "",
      linkChars,
      images,
      fields,
      nameTag,
      times,
    });
    this.images = this.fields = 0;
  }

  private isAside({ inside, names, tag, traits }: Element): boolean {
    if (tag === "sup" && names.startsWith("reference")) return true;
    if (tag === "html" || traits.isCustom) return false;
    return (
      (inside & ~this.element.inside & IN.hidden) !== 0 ||
      (names !== "" && (ASIDE_NAMES.test(names) || POPUP_NAMES.test(names)))
    );
  }

  private openBlock(element: Element, attributes: Attributes): void {
    this.endBlock();
    this.blockTags.push(element.tag);
    this.tables.open(element, attributes, this.serial);
  }

  private openInline(element: Element, { href }: Attributes): void {
    const { tag, inside } = element;
    const { line } = this;
    if (tag === "br") {
      if (inside & IN.pre) this.text("\n");
      else if (line.endsInBreak) this.endBlock();
      else line.break();
    }
    if (this.justClosed) this.abutting = this.justClosed === "a" && tag === "a" ? "links" : "elements";
    if (tag === "sup" || tag === "a") this.marks.push({ line, start: line.length });
    if (!this.span && (tag === "code" || (tag === "a" && href !== undefined))) {
      this.span = { start: 0, end: 0, href: tag === "a" ? href : undefined };
      this.spanOwner = element;
    }
  }

  private dropFootnoteMark(tag: string): void {
    const { line } = this;
    const mark = this.marks.pop();
    const text = mark?.line === line ? line.shortTail(mark.start, 40) : undefined;
    if (!mark || text === undefined || this.element.inside & (IN.pre | IN.code)) return;
    const last = line.spans.at(-1);
    const leadsToNote = last !== undefined && last.start >= mark.start && last.href?.includes("#") === true;
    const isMark =
      tag === "sup"
        ? FOOTNOTE_MARK.test(text) || (leadsToNote && /^[\s\d,*†–-]+$/.test(text))
        : leadsToNote && LINKED_FOOTNOTE_MARK.test(text);
    if (isMark) line.cut(mark.start);
  }
}

/** Whether elements with no space between them are separate words, which a style sheet sets apart. */
function standApart(before: string, after: string, abutting: string): boolean {
  if (abutting === "links") return /[\p{L}\p{N}]/u.test(before) && /^[\p{Lu}\p{N}#]/u.test(after);
  return /[\p{Ll}\p{N}:!?)%]/u.test(before) && /^[\p{Lu}$€£]/u.test(after);
}
