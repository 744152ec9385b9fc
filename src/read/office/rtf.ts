import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import type { Block, Document } from "../document.ts";
import { checkCount, LIMITS } from "../limits.ts";
import { commentNote, Flow, firstHeading, type Look, withMargins } from "./flow.ts";

/** What a pair of braces holds. Its settings end with it. */
interface Group {
  /** "" for the document's text, "skip", or the control word that says what the group is. */
  destination: string;
  flow: Flow;
  look: Look;
  font: number;
  /** How many characters follow each `\u` for readers that do not know Unicode. */
  fallback: number;
  inTable: boolean;
  heading: number;
  isDeleted: boolean;
}

const TOKEN = /\\([a-z]{1,32})(-?\d{1,10})? ?|\\'([\da-f]{2})|\\(.)|([{}])|([^\\{}\r\n]+)|[\r\n]+|\\/isy;
const SKIPPED = new Set(
  `colortbl stylesheet info pict objdata fldinst listtext pntext nonshppict nonesttables shprslt sp xe tc
   listtable revtbl filetbl template`.split(/\s+/),
);
/** Groups whose text is a value, not part of the document. */
const VALUES = new Set(["title", "author", "atnauthor", "ffl"]);
const OWN_FLOW = /^(?:footnote|annotation|(?:header|footer)[lrf]?)$/;
/** Groups marked as optional that hold text all the same. */
const READ_THOUGH_OPTIONAL = /^(?:footnote|annotation|shpinst|do)$/;
const CHARACTERS = new Map(
  Object.entries({
    ...{ line: "\n", tab: "\t", emdash: "—", endash: "–", emspace: " ", enspace: " ", bullet: "•", nestcell: " " },
    ...{ lquote: "‘", rquote: "’", ldblquote: "“", rdblquote: "”", "~": " ", _: "-", "\\": "\\", "{": "{", "}": "}" },
  }),
);
const CODE_PAGE_OF_CHARSET = new Map(
  Object.entries({
    ...{ 77: 10000, 128: 932, 129: 949, 134: 936, 136: 950, 161: 1253, 162: 1254, 163: 1258, 177: 1255, 178: 1256 },
    ...{ 186: 1257, 204: 1251, 222: 874, 238: 1250 },
  }),
);

export function readRtf(bytes: Uint8Array): Document {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const source = buffer.toString("latin1");
  // RTF has no UTF-8, but programs that fill in a template write it all the same.
  const escaped = (letters: string): string =>
    `{\\uc0${Buffer.from(letters, "latin1")
      .toString()
      .replace(/./gs, (unit) => `\\u${unit.charCodeAt(0)}`)}}`;
  return new RtfReader().read(
    isUtf8(buffer) && !source.includes("\\bin") ? source.replace(/[\x80-\xff]+/g, escaped) : source,
  );
}

class RtfReader {
  private readonly body = new Flow();
  private readonly outer: Group[] = [];
  private group: Group = {
    ...{ destination: "", flow: this.body, look: {}, font: 0, fallback: 1 },
    ...{ inTable: false, heading: 0, isDeleted: false },
  };
  private readonly margins = { header: [] as Block[], footer: [] as Block[] };
  private readonly values = new Map<string, string>();
  private readonly fontCodePages = new Map<number, number>();
  private codePage = 1252;
  private defaultFont = 0;
  /** Bytes, as Latin-1, that wait to be decoded together, since one letter may take two. */
  private pending = "";
  private toSkip = 0;
  private isOptional = false;
  private notes = 0;
  private field = { choices: [] as string[], chosen: 0, type: 0, preset: 0 };

  read(source: string): Document {
    const tokens = new RegExp(TOKEN);
    tokens.lastIndex = Math.max(0, source.indexOf("{"));
    for (let token = tokens.exec(source); token; token = tokens.exec(source)) {
      const [, word, number, hex, symbol, brace, text] = token;
      if (hex ?? text) this.addBytes(text ?? String.fromCharCode(Number.parseInt(hex ?? "", 16)));
      else if (word ?? symbol ?? brace) this.flush();
      if (brace === "{") this.openGroup();
      else if (brace && !this.closeGroup()) break;
      else if (word === "bin") tokens.lastIndex += Math.max(0, Number(number ?? 0));
      else if (word ?? symbol) this.control(word ?? symbol ?? "", number === undefined ? undefined : Number(number));
    }
    this.flush();
    const cut = this.outer.length > 0 ? ["The file is cut short, so its end may be missing."] : [];
    while (this.outer.length > 0) this.closeGroup();
    const body = this.body.finish();
    return {
      title: this.values.get("title") || firstHeading(body),
      author: this.values.get("author"),
      blocks: withMargins(this.margins.header, body, this.margins.footer),
      warnings: [...cut, ...this.body.warnings],
    };
  }

  private openGroup(): void {
    checkCount(this.outer.push(this.group), LIMITS.htmlDepth, "levels of nested groups");
    this.group = { ...this.group, look: { ...this.group.look } };
    this.toSkip = 0;
  }

  /** Returns false at the end of the document. */
  private closeGroup(): boolean {
    const { flow, destination } = this.group;
    this.group = this.outer.pop() ?? this.group;
    this.toSkip = 0;
    this.isOptional = false;
    if (flow !== this.group.flow) this.place(destination, flow.finish());
    else if (destination === this.group.destination) return this.outer.length > 0;
    else if (destination === "ffl") this.field.choices.push(this.values.get("ffl") ?? "");
    else if (destination === "formfield") this.writeField();
    return this.outer.length > 0;
  }

  private place(destination: string, blocks: Block[]): void {
    const { flow } = this.group;
    if (destination === "footnote") flow.note({ label: `${++this.notes}`, blocks });
    else if (destination === "annotation") flow.note(commentNote(this.values.get("atnauthor") ?? "", blocks));
    else for (const block of blocks) this.margins[destination.startsWith("header") ? "header" : "footer"].push(block);
  }

  private writeField(): void {
    const { choices, chosen, type, preset } = this.field;
    // 25 stands for "not changed".
    const value = chosen === 25 ? preset : chosen;
    this.group.flow.write(type === 1 ? (value ? "☒" : "☐") : (choices[value] ?? ""), this.group.look);
  }

  private addBytes(bytes: string): void {
    const skipped = Math.min(this.toSkip, bytes.length);
    this.toSkip -= skipped;
    if (this.group.destination !== "skip") this.pending += bytes.slice(skipped);
  }

  private flush(): void {
    const { pending } = this;
    if (!pending) return;
    this.pending = "";
    const codePage = this.fontCodePages.get(this.group.font) ?? this.codePage;
    const encoding = { 10000: "macintosh", 65001: "utf8" }[codePage] ?? `cp${codePage}`;
    const known = iconv.encodingExists(encoding) ? encoding : "cp1252";
    this.write(/[\x80-\xff]/.test(pending) ? iconv.decode(Buffer.from(pending, "latin1"), known) : pending);
  }

  private get isText(): boolean {
    const { destination } = this.group;
    return destination === "" || OWN_FLOW.test(destination);
  }

  private write(text: string): void {
    const { destination, flow, look, isDeleted } = this.group;
    if (VALUES.has(destination)) this.values.set(destination, (this.values.get(destination) ?? "") + text);
    else if (this.isText && !isDeleted) flow.write(text, look);
  }

  private control(word: string, number: number | undefined): void {
    const { group, isOptional } = this;
    this.isOptional = word === "*";
    if (this.toSkip > 0 && word !== "u") this.toSkip--;
    else if (VALUES.has(word)) {
      group.destination = word;
      this.values.set(word, "");
    } else if (word === "formfield") {
      group.destination = word;
      this.field = { choices: [], chosen: 0, type: 0, preset: 0 };
    } else if (group.destination === "skip") return;
    else if (SKIPPED.has(word) || (isOptional && !READ_THOUGH_OPTIONAL.test(word))) group.destination = "skip";
    else if (word === "fonttbl") group.destination = word;
    else if (OWN_FLOW.test(word) && group.flow === this.outer.at(-1)?.flow) {
      Object.assign(group, { destination: word, flow: new Flow(group.flow), look: {}, inTable: false, heading: 0 });
    } else if (word === "u") {
      this.write(String.fromCharCode(number ?? 0));
      this.toSkip = group.fallback;
    } else if (CHARACTERS.has(word)) this.write(CHARACTERS.get(word) ?? "");
    else if (/^(?:par|sect|page|cell|row|\n|\r)$/.test(word)) this.endParagraph(word);
    else this.set(word, number);
  }

  private endParagraph(word: string): void {
    const { flow, inTable, heading } = this.group;
    if (!this.isText) return;
    if (word === "row") {
      flow.closeCell();
      flow.closeRow();
      return;
    }
    if ((inTable || word === "cell") && !flow.isInCell) flow.openCell();
    if (heading) flow.style({ kind: "heading", level: heading });
    flow.closeParagraph();
    if (word === "cell") flow.closeCell();
  }

  private set(word: string, number: number | undefined): void {
    const { group, field } = this;
    const [isOn, value] = [number !== 0, number ?? 0];
    if (word === "plain") Object.assign(group, { look: {}, isDeleted: false, font: this.defaultFont });
    else if (word === "pard") Object.assign(group, { inTable: false, heading: 0 });
    else if (word === "strike" || word === "striked") group.look.struck = isOn;
    else if (word === "v") group.look.hidden = isOn;
    else if (word === "super" || word === "nosupersub") group.look.raised = word === "super";
    else if (word === "deleted") group.isDeleted = isOn;
    else if (word === "intbl") group.inTable = true;
    else if (word === "outlinelevel") group.heading = value >= 0 && value < 6 ? value + 1 : 0;
    else if (word === "uc") group.fallback = Math.max(0, value);
    else if (word === "f") group.font = value;
    else if (word === "deff") group.font = this.defaultFont = value;
    else if (word === "ansicpg") this.codePage = value;
    else if (word === "mac") this.codePage = 10000;
    else if (word === "fftype") field.type = value;
    else if (word === "ffres") field.chosen = value;
    else if (word === "ffdefres") field.preset = value;
    else if (word === "fcharset") {
      const codePage = value === 0 && this.codePage !== 65001 ? 1252 : CODE_PAGE_OF_CHARSET.get(`${value}`);
      if (codePage) this.fontCodePages.set(group.font, codePage);
    }
  }
}
