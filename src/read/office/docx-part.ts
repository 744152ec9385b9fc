import type { Block } from "../document.ts";
import { type Attribute, walkXml, type XmlVisitor } from "../xml.ts";
import type { Zip } from "../zip.ts";
import { commentNote, Flow, type Look, type Note, type ParagraphStyle, styleNamed } from "./flow.ts";
import type { Relationship } from "./relationships.ts";

interface Style {
  paragraph?: ParagraphStyle;
  look: Look;
}

/** What the parts of one DOCX share. */
export interface DocxParts {
  styles: Map<string, Style>;
  /** By kind and id. A note is taken out when it is placed. */
  notes: Map<string, Note>;
  embedded: Map<string, Block[]>;
}

/** Tracked deletions, earlier formatting, and the second copy of each text box. */
const SKIPPED = new Set(["del", "moveFrom", "pPrChange", "rPrChange", "tabs", "Fallback", "rt"]);
const NOTES = new Set(["footnote", "endnote", "comment"]);
const CHARACTERS = new Map([
  ["tab", "\t"],
  ["ptab", "\t"],
  ["br", "\n"],
  ["cr", "\n"],
  ["noBreakHyphen", "-"],
]);

const isOn = (attribute: Attribute): boolean => !/^(?:0|false|off)$/.test(attribute("val") ?? "");

function lookOf(tag: string, attribute: Attribute): Look | undefined {
  // Word turns both off together, and `dstrike` off must not undo `strike` on.
  if (tag === "strike" || (tag === "dstrike" && isOn(attribute))) return { struck: isOn(attribute) };
  if (tag === "vanish") return { hidden: isOn(attribute) };
  return tag === "vertAlign" ? { raised: attribute("val") === "superscript" } : undefined;
}

export function readStyles(zip: Zip): Map<string, Style> {
  const styles = new Map<string, Style>();
  let style: Style = { look: {} };
  walkXml(zip.read("word/styles.xml"), {
    open(tag, attribute): void {
      if (tag === "style") {
        style = { look: {} };
        styles.set(attribute("styleId") ?? "", style);
      } else if (tag === "name") style.paragraph = styleNamed(attribute("val") ?? "");
      else if (tag === "basedOn") Object.assign(style.look, styles.get(attribute("val") ?? "")?.look);
      else Object.assign(style.look, lookOf(tag, attribute));
    },
  });
  return styles;
}

/** Reads the body, a header, a footer, or a file of notes. */
export class DocxPart implements XmlVisitor {
  private readonly main: Flow;
  private readonly parts: DocxParts;
  private readonly related: Map<string | undefined, Relationship>;
  private flow: Flow;
  private note = { key: "", author: "" };
  private readonly placed = new Map<string, number>();
  private readonly paragraphLooks: Look[] = [];
  private look: Look = {};
  private field = { choices: [] as string[], chosen: 0, isChecked: false };
  private isPlaceholder = false;
  private skipDepth = 0;
  private inText = false;

  constructor(flow: Flow, parts: DocxParts, related: Map<string | undefined, Relationship>) {
    this.main = flow;
    this.flow = flow;
    this.parts = parts;
    this.related = related;
  }

  open(tag: string, attribute: Attribute): void {
    // An empty form field holds a prompt, such as "Click to enter a name".
    const isPrompt = tag === "sdtContent" && this.isPlaceholder;
    if (this.skipDepth > 0 || SKIPPED.has(tag) || isPrompt) {
      this.skipDepth++;
      this.isPlaceholder = false;
      return;
    }
    const { flow } = this;
    this.inText = tag === "t";
    if (tag === "p") {
      flow.openParagraph();
      this.paragraphLooks.push({});
    } else if (tag === "r") this.look = { ...this.paragraphLooks.at(-1) };
    else if (tag === "tbl") flow.openTable();
    else if (tag === "tc") flow.openCell();
    else if (tag === "showingPlcHdr") this.isPlaceholder = isOn(attribute);
    else if (tag === "altChunk") this.embed(this.related.get(attribute("id"))?.path ?? "");
    else if (NOTES.has(tag)) {
      this.note = { key: `${tag} ${attribute("id")}`, author: attribute("author") ?? "" };
      this.flow = new Flow(this.main);
    } else if (tag.endsWith("Reference")) this.placeNote(tag.slice(0, -"Reference".length), attribute("id"));
    else if (this.paragraphLooks.length > 0) this.openInParagraph(tag, attribute);
  }

  text(text: string): void {
    if (this.inText) this.flow.write(text, this.look);
  }

  close(tag: string): void {
    if (this.skipDepth > 0) {
      this.skipDepth--;
      return;
    }
    const { flow, field } = this;
    this.inText = false;
    if (tag === "p") {
      flow.closeParagraph();
      this.paragraphLooks.pop();
    } else if (tag === "hyperlink") flow.closeLink();
    else if (tag === "tc") flow.closeCell();
    else if (tag === "tr") flow.closeRow();
    else if (tag === "ddList") flow.write(field.choices[field.chosen] ?? "", this.look);
    else if (tag === "checkBox") flow.write(field.isChecked ? "☒" : "☐", this.look);
    else if (NOTES.has(tag)) {
      const blocks = flow.finish();
      this.parts.notes.set(
        this.note.key,
        tag === "comment" ? commentNote(this.note.author, blocks) : { label: tag, blocks },
      );
      this.flow = this.main;
    }
  }

  finish(): Block[] {
    return this.main.finish();
  }

  private embed(path: string): void {
    for (const block of this.parts.embedded.get(path) ?? []) this.flow.add(block);
    this.parts.embedded.delete(path);
  }

  private placeNote(kind: string, id: string | undefined): void {
    const note = this.parts.notes.get(`${kind} ${id}`);
    if (!note) return;
    this.parts.notes.delete(`${kind} ${id}`);
    const number = (this.placed.get(kind) ?? 0) + 1;
    this.placed.set(kind, number);
    const label = { footnote: `${number}`, endnote: `endnote ${number}` }[kind] ?? note.label;
    this.flow.note({ ...note, label });
  }

  private openInParagraph(tag: string, attribute: Attribute): void {
    const { flow, field } = this;
    const character = CHARACTERS.get(tag);
    if (character) flow.write(character, this.look);
    else if (tag === "hyperlink") flow.openLink(this.related.get(attribute("id"))?.target);
    else if (tag === "pStyle") {
      const id = attribute("val") ?? "";
      const style = this.parts.styles.get(id);
      flow.style(style?.paragraph ?? styleNamed(id));
      this.paragraphLooks[this.paragraphLooks.length - 1] = style?.look ?? {};
    } else if (tag === "rStyle") Object.assign(this.look, this.parts.styles.get(attribute("val") ?? "")?.look);
    else if (tag === "ilvl") flow.style({ level: (Number(attribute("val")) || 0) + 1 });
    else if (tag === "numId") flow.style({ kind: attribute("val") === "0" ? "paragraph" : "item" });
    else if (tag === "ffData") this.field = { choices: [], chosen: 0, isChecked: false };
    else if (tag === "listEntry") field.choices.push(attribute("val") ?? "");
    else if (tag === "result") field.chosen = Number(attribute("val"));
    else if (tag === "checked" || tag === "default") field.isChecked = isOn(attribute);
    else Object.assign(this.look, lookOf(tag, attribute));
  }
}
