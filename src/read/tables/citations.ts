import { oneLine } from "../../text/printable.ts";
import { isWebUrl } from "../../text/url.ts";
import { linesOf } from "./table.ts";

export interface BibliographyEntry {
  /** The line on which it starts. */
  number: number;
  title: string;
  /** Absent for a work with no address, such as a printed book. */
  url?: string;
}

const ARXIV_NUMBER = /(?:\barxiv[:.\s]\s*|\bcorr\s+abs\/)(\d{4}\.\d{4,5}(?:v\d+)?|[a-z-]+(?:\.[a-z]{2})?\/\d{7})/i;

/** The address that a URL, a DOI or a bare "www." name stands for. */
export function addressOf(written: string | undefined): string | undefined {
  const text = written?.trim().replace(/^<(.*)>$/, "$1") ?? "";
  const doi = /^(?:doi:\s*|(?:dx\.)?doi\.org\/)?(10\.\d{4,9}\/\S+)$/i.exec(text)?.[1];
  if (doi) return `https://doi.org/${doi.replace(/[#?]/g, encodeURIComponent)}`;
  const url = /^www\./i.test(text) ? `https://${text}` : text;
  return isWebUrl(url) && url.length <= 8192 ? url : undefined;
}

/** The address of an arXiv number or a DOI that free text gives, such as "arXiv preprint arXiv:1901.00001". */
export function addressIn(text: string): string | undefined {
  const number = ARXIV_NUMBER.exec(text)?.[1];
  return number ? `https://arxiv.org/abs/${number}` : addressOf(/\bdoi:\s*(10\.\S*[^\s.,;])/i.exec(text)?.[1]);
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
    url:
      ["UR", "DO", "L1", "L2", "LK"].map((tag) => addressOf(fields.get(tag)?.split(/;?\s+/)[0])).find(Boolean) ??
      addressIn(["JO", "JF", "T2", "N1", "AN"].map((tag) => fields.get(tag)).join(" ")),
  }));
}
