import { CorkboardError } from "../../errors.ts";
import { oneLine } from "../../text/printable.ts";
import { isWebUrl } from "../../text/url.ts";
import { checkMarks, checkTableSize, cleanText, linesOf } from "./table.ts";

export interface BibliographyEntry {
  /** The line on which it starts. */
  number: number;
  title: string;
  /** Absent for a work with no address, such as a printed book. */
  url?: string;
}

const ACCENTS: Record<string, string> = {
  ...{ "`": "\u0300", "'": "\u0301", "^": "\u0302", "~": "\u0303", "=": "\u0304", ".": "\u0307", '"': "\u0308" },
  ...{ u: "\u0306", r: "\u030a", H: "\u030b", v: "\u030c", c: "\u0327", k: "\u0328" },
};
const LETTERS = new Map(Object.entries({ ss: "ß", o: "ø", O: "Ø", l: "ł", L: "Ł", ae: "æ", oe: "œ", aa: "å", i: "i" }));

/** The address that a URL, a DOI or a bare "www." name stands for. */
export function addressOf(written: string | undefined): string | undefined {
  const text = written?.trim().replace(/^<(.*)>$/, "$1") ?? "";
  const doi = /^(?:doi:\s*|(?:dx\.)?doi\.org\/)?(10\.\d{4,9}\/\S+)$/i.exec(text)?.[1];
  if (doi) return `https://doi.org/${doi.replace(/[#?]/g, encodeURIComponent)}`;
  const url = /^www\./i.test(text) ? `https://${text}` : text;
  return isWebUrl(url) && url.length <= 8192 ? url : undefined;
}

function withoutLatex(text: string): string {
  const plain = cleanText(text)
    .replace(/\\([a-zA-Z]+)\s?/g, (all, name: string) => LETTERS.get(name) ?? (name in ACCENTS ? all : ""))
    .replace(/\\([`'^~=."urHvck])\s?\{?([a-zA-Z])/g, (_all, accent: string, letter) => letter + ACCENTS[accent])
    .replace(/\\(.)|[{}$]/g, "$1");
  return oneLine(plain.replaceAll("---", "—").replaceAll("--", "–").replaceAll("~", " ").normalize("NFC"));
}

/** Where the value that opens at `start` with a brace or a quotation mark closes, or -1. */
function closingOf(text: string, start: number): number {
  const closer = { "{": "}", "(": ")", '"': '"' }[text.charAt(start)];
  for (let at = start + 1, depth = 0; at < text.length; at++) {
    const character = text[at];
    if (character === "\\") at++;
    else if (character === closer && depth === 0) return at;
    else if (character === "{") depth++;
    else if (character === "}") depth--;
  }
  return -1;
}

function fieldsOf(entry: string): Map<string, string> {
  const fields = new Map<string, string>();
  const start = /,\s*([\w-]+)\s*=\s*(?=[{"])/g;
  for (let found = start.exec(entry); found; found = start.exec(entry)) {
    const end = closingOf(entry, start.lastIndex);
    if (end < 0) break;
    fields.set(found[1]?.toLowerCase() ?? "", entry.slice(start.lastIndex + 1, end));
    start.lastIndex = end;
  }
  return fields;
}

function addressOfEntry(fields: Map<string, string>): string | undefined {
  const field = (name: string): string => fields.get(name)?.replace(/\\url|[\\{}]/g, "") ?? "";
  const isArxiv = /arxiv/i.test(field("archiveprefix") + field("eprinttype")) && field("eprint");
  const inNotes = /https?:\/\/\S+/.exec(`${field("howpublished")} ${field("note")}`)?.[0];
  const written = [field("url"), field("doi"), isArxiv ? `https://arxiv.org/abs/${field("eprint")}` : "", inNotes];
  return written.map(addressOf).find(Boolean);
}

export function readBibtex(source: string): BibliographyEntry[] {
  checkMarks(source, ["\n"]);
  const text = source.replace(/^[ \t]*%.*/gm, "");
  const entries: BibliographyEntry[] = [];
  const start = /@(\w+)\s*(?=[{(])/g;
  let [number, counted] = [1, 0];
  for (let found = start.exec(text); found; found = start.exec(text)) {
    number += text.slice(counted, found.index).split("\n").length - 1;
    counted = found.index;
    const end = closingOf(text, start.lastIndex);
    if (end < 0) throw new CorkboardError("invalid_input", `Line ${number}: a brace in this entry is never closed.`);
    const fields = fieldsOf(text.slice(start.lastIndex, end));
    start.lastIndex = end;
    if (/^(comment|string|preamble)$/i.test(found[1] ?? "")) continue;
    const entry = { number, title: withoutLatex(fields.get("title") ?? ""), url: addressOfEntry(fields) };
    checkTableSize(entries.push(entry), "rows");
  }
  return entries;
}

export function readRis(text: string): BibliographyEntry[] {
  const entries: { number: number; fields: Map<string, string> }[] = [];
  let lastTag = "";
  for (const line of linesOf(text)) {
    const [, tag, value = ""] = /^([A-Z][A-Z0-9])\s+[-–—](?:\s+(.*))?$/.exec(line.text) ?? [];
    if (tag === "TY") entries.push({ number: line.number, fields: new Map() });
    const fields = entries.at(-1)?.fields;
    // A line with no tag carries on the one before.
    if (!tag) fields?.set(lastTag, `${fields.get(lastTag)} ${line.text}`);
    else if (!fields?.has(tag)) fields?.set(tag, value);
    lastTag = tag ?? lastTag;
  }
  return entries.map(({ number, fields }) => ({
    number,
    title: oneLine(fields.get("TI") ?? fields.get("T1") ?? ""),
    url: ["UR", "DO", "L1", "L2", "LK"].map((tag) => addressOf(fields.get(tag)?.split(/;?\s+/)[0])).find(Boolean),
  }));
}
