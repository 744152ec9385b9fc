import { CorkboardError } from "../../errors.ts";
import type { Block, Document } from "../document.ts";
import { type Attribute, dublinCore, walkXml, type XmlVisitor } from "../xml.ts";
import type { Zip } from "../zip.ts";
import { commentNote, Flow, firstHeading, type Look, withMargins } from "./flow.ts";
import { readOdsSheets } from "./ods.ts";
import { slidesAsBlocks } from "./pptx.ts";
import { sheetsAsDocument } from "./sheets.ts";

/** Tracked deletions, a picture's description, and the numbers of notes and pages. */
const SKIPPED = new Set(
  "tracked-changes desc title note-citation page-number page-count creator-initials binary-data".split(" "),
);
const MARGIN = /^(header|footer)(?:-left|-first)?$/;
const OWN_FLOW = /^(?:note|annotation|page|notes)$/;
const CHARACTERS = new Map([
  ["s", " "],
  ["tab", "\t"],
  ["line-break", "\n"],
]);

/** Reads an ODT, ODP or ODS file. */
export function readOpenDocument(zip: Zip, kind: "odt" | "slides" | "spreadsheet"): Document {
  if (Buffer.from(zip.read("META-INF/manifest.xml") ?? []).includes("encryption-data")) {
    throw new CorkboardError("unreadable", "The file is encrypted. Save a copy with no password.");
  }
  const about = dublinCore(zip.read("meta.xml"));
  if (kind === "spreadsheet") return { ...about, ...sheetsAsDocument(readOdsSheets(zip.read("content.xml"))) };
  const content = new Content();
  walkXml(zip.read("styles.xml"), content);
  // All that this part holds besides headers and footers is the prompts of slide templates.
  content.startBody();
  walkXml(zip.read("content.xml"), content);
  const body = kind === "slides" ? slidesAsBlocks(content.slides) : content.flow.finish();
  const blocks = kind === "slides" ? body : withMargins(content.margins.header, body, content.margins.footer);
  return { ...about, title: about.title ?? firstHeading(body), blocks, warnings: content.flow.warnings };
}

class Content implements XmlVisitor {
  flow = new Flow();
  readonly slides: Block[][] = [];
  readonly margins = { header: [] as Block[], footer: [] as Block[] };
  private readonly outer: { flow: Flow; paragraphs: number; author: string }[] = [];
  private readonly styles = new Map<string | undefined, Look>();
  private style: Look = {};
  /** One for each open element. */
  private readonly looks: Look[] = [];
  private paragraphs = 0;
  private listDepth = 0;
  private skipDepth = 0;
  private notes = 0;
  private author = "";
  private field = "";
  private isTitle = false;

  startBody(): void {
    this.flow = new Flow();
  }

  open(tag: string, attribute: Attribute): void {
    if (this.skipDepth > 0 || SKIPPED.has(tag)) {
      this.skipDepth++;
      return;
    }
    const { flow } = this;
    const isText = tag === "p" || tag === "h" || tag === "span";
    const look = { ...this.looks.at(-1), ...(isText && this.styles.get(attribute("style-name"))) };
    if (tag === "section" && attribute("display") === "none") look.hidden = true;
    this.looks.push(OWN_FLOW.test(tag) ? {} : look);
    this.field = tag;
    if (tag === "p" || tag === "h") this.openParagraph(tag, attribute);
    else if (CHARACTERS.has(tag)) flow.write(CHARACTERS.get(tag) ?? "", look);
    else if (tag === "a" && this.paragraphs > 0) flow.openLink(attribute("href"));
    else if (tag === "list") this.listDepth++;
    else if (tag === "table") flow.openTable();
    else if (tag === "table-cell") flow.openCell();
    else if (tag === "frame") this.isTitle = attribute("class") === "title";
    else if (tag === "style") {
      this.style = { ...this.styles.get(attribute("parent-style-name")) };
      this.styles.set(attribute("name"), this.style);
    } else if (tag === "text-properties") Object.assign(this.style, lookOf(attribute));
    else if (OWN_FLOW.test(tag) || MARGIN.test(tag)) {
      this.outer.push({ flow, paragraphs: this.paragraphs, author: this.author });
      [this.flow, this.paragraphs, this.author] = [new Flow(flow), 0, ""];
    }
  }

  text(text: string): void {
    if (this.skipDepth > 0) return;
    if (this.paragraphs > 0) this.flow.write(text.replace(/\s*\n\s*/g, " "), this.looks.at(-1));
    else if (this.field === "creator") this.author += text;
  }

  close(tag: string): void {
    if (this.skipDepth > 0) {
      this.skipDepth--;
      return;
    }
    this.looks.pop();
    this.field = "";
    if (tag === "p" || tag === "h") {
      this.flow.closeParagraph();
      this.paragraphs--;
    } else if (tag === "a" && this.paragraphs > 0) this.flow.closeLink();
    else if (tag === "list") this.listDepth--;
    else if (tag === "table-cell") this.flow.closeCell();
    else if (tag === "table-row") this.flow.closeRow();
    else if (tag === "frame") this.isTitle = false;
    else if (tag === "style") this.style = {};
    else if (OWN_FLOW.test(tag) || MARGIN.test(tag)) this.closeFlow(tag);
  }

  private openParagraph(tag: string, attribute: Attribute): void {
    this.paragraphs++;
    this.flow.openParagraph();
    if (tag === "h" || this.isTitle || attribute("style-name") === "Title") {
      this.flow.style({ kind: "heading", level: Math.min(6, Math.max(1, Number(attribute("outline-level")) || 1)) });
    } else if (this.listDepth > 0) this.flow.style({ kind: "item", level: this.listDepth });
  }

  private closeFlow(tag: string): void {
    const [blocks, author] = [this.flow.finish(), this.author];
    Object.assign(this, this.outer.pop());
    const margin = tag.startsWith("header") ? this.margins.header : this.margins.footer;
    if (tag === "page") this.slides.push(blocks);
    else if (tag === "note") this.flow.note({ label: `${++this.notes}`, blocks });
    else if (tag === "notes") this.flow.note({ label: "speaker's notes", blocks });
    else if (tag === "annotation") this.flow.note(commentNote(author, blocks));
    else for (const block of blocks) margin.push(block);
  }
}

function lookOf(attribute: Attribute): Look {
  const [line, display, position] = ["text-line-through-style", "display", "text-position"].map(attribute);
  return {
    ...(line && { struck: line !== "none" }),
    ...(display && { hidden: display === "none" }),
    ...(position && { raised: /^(?:super|[1-9])/.test(position) }),
  };
}
