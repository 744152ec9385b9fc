import { type Block, type Document, type Inline, joinInlines, rowOf, type TextRun } from "./document.ts";
import { checkCount, LIMITS } from "./limits.ts";
import { dublinCore, walkXml, type XmlVisitor } from "./xml.ts";
import type { Zip } from "./zip.ts";

type Attribute = (name: string) => string | undefined;
type Style = Pick<Block, "kind" | "level">;

/** Tracked deletions, earlier formatting, and the second copy of each text box. */
const SKIPPED = new Set(["del", "moveFrom", "pPrChange", "tabs", "Fallback", "rt"]);
const CHARACTERS = new Map([
  ["tab", " "],
  ["br", "\n"],
  ["cr", "\n"],
  ["noBreakHyphen", "-"],
]);

export function readDocx(zip: Zip, mainPart: string): Document {
  const styles = stylesOf(zip);
  const blocks = [mainPart, "word/footnotes.xml", "word/endnotes.xml"].flatMap((part) => {
    const body = new Body(styles, linkTargets(zip, part));
    walkXml(zip.read(part), body);
    return body.blocks;
  });
  const about = dublinCore(zip.read("docProps/core.xml"));
  return { ...about, title: about.title ?? blocks.find(({ kind }) => kind === "heading")?.text, blocks };
}

/** A style's id is in the writer's language, but its name is always in English. */
function stylesOf(zip: Zip): Map<string, Style> {
  const styles = new Map<string, Style>();
  let id = "";
  walkXml(zip.read("word/styles.xml"), {
    open(tag, attribute): void {
      if (tag === "style") id = attribute("styleId") ?? "";
      const style = tag === "name" ? styleNamed(attribute("val") ?? "") : undefined;
      if (style) styles.set(id, style);
    },
  });
  return styles;
}

function styleNamed(name: string): Style | undefined {
  const heading = /^(?:title|heading ?(\d))$/i.exec(name);
  if (heading) return { kind: "heading", level: Math.min(6, Number(heading[1]) || 1) };
  return /^list ?(?:bullet|number)/i.test(name) ? { kind: "item", level: 1 } : undefined;
}

function linkTargets(zip: Zip, part: string): Map<string | undefined, string | undefined> {
  const targets = new Map<string | undefined, string | undefined>();
  walkXml(zip.read(part.replace(/[^/]+$/, "_rels/$&.rels")), {
    open(tag, attribute): void {
      if (tag === "Relationship") targets.set(attribute("Id"), attribute("Target"));
    },
  });
  return targets;
}

class Body implements XmlVisitor {
  readonly blocks: Block[] = [];
  private readonly styles: Map<string, Style>;
  private readonly targets: Map<string | undefined, string | undefined>;
  /** A text box puts paragraphs inside a paragraph. */
  private readonly paragraphs: (Block & { spans: TextRun[] })[] = [];
  private cells: Inline[] = [];
  private cellStart = 0;
  private tableDepth = 0;
  private table = 0;
  private count = 0;
  private skipDepth = 0;
  private inText = false;
  private link: TextRun | undefined;

  constructor(styles: Map<string, Style>, targets: Map<string | undefined, string | undefined>) {
    this.styles = styles;
    this.targets = targets;
  }

  open(tag: string, attribute: Attribute): void {
    if (this.skipDepth > 0 || SKIPPED.has(tag)) {
      this.skipDepth++;
      return;
    }
    if (tag === "p" || tag === "tc") checkCount(++this.count, LIMITS.lines, "paragraphs and cells");
    this.inText = tag === "t";
    const paragraph = this.paragraphs.at(-1);
    if (tag === "p") this.paragraphs.push({ kind: "paragraph", text: "", spans: [] });
    else if (tag === "tbl" && this.tableDepth++ === 0) this.table++;
    else if (tag === "tc" && this.tableDepth === 1) this.cellStart = this.blocks.length;
    else if (paragraph) this.openInParagraph(paragraph, tag, attribute);
  }

  text(text: string): void {
    const paragraph = this.paragraphs.at(-1);
    if (paragraph && this.inText) paragraph.text += text;
  }

  close(tag: string): void {
    if (this.skipDepth > 0) {
      this.skipDepth--;
      return;
    }
    this.inText = false;
    const paragraph = this.paragraphs.at(-1);
    if (tag === "p" && this.paragraphs.pop()?.text.trim() && paragraph) this.blocks.push(paragraph);
    else if (tag === "hyperlink" && this.link?.href)
      paragraph?.spans.push({ ...this.link, end: paragraph.text.length });
    else if (tag === "tbl") this.tableDepth--;
    else if (tag === "tc" && this.tableDepth === 1)
      this.cells.push(joinInlines(this.blocks.splice(this.cellStart), () => " "));
    else if (tag === "tr" && this.tableDepth === 1) {
      if (this.cells.some(({ text }) => text)) this.blocks.push(rowOf(this.cells, this.table));
      this.cells = [];
    }
  }

  private openInParagraph(paragraph: Block, tag: string, attribute: Attribute): void {
    paragraph.text += CHARACTERS.get(tag) ?? "";
    if (tag === "hyperlink")
      this.link = { start: paragraph.text.length, end: 0, href: this.targets.get(attribute("id")) };
    else if (tag === "pStyle") {
      const id = attribute("val") ?? "";
      Object.assign(paragraph, this.styles.get(id) ?? styleNamed(id));
    } else if (paragraph.kind === "heading") return;
    else if (tag === "ilvl") paragraph.level = (Number(attribute("val")) || 0) + 1;
    else if (tag === "numId") paragraph.kind = attribute("val") === "0" ? "paragraph" : "item";
  }
}
