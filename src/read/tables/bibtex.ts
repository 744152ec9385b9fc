import { createRequire } from "node:module";
import type { Entry, Options, ParseError, parse } from "@retorquere/bibtex-parser";
import { CorkboardError } from "../../errors.ts";
import { oneLine } from "../../text/printable.ts";
import { addressIn, addressOf, type BibliographyEntry } from "./citations.ts";
import { checkMarks, checkTableSize } from "./table.ts";

/** The parser takes most of a millisecond for each. */
const MAX_ENTRIES = 50_000;
const OPTIONS: Options = {
  sentenceCase: false,
  english: false,
  caseProtection: false,
  applyCrossRef: false,
  unsupported: "ignore",
  // Read as LaTeX, the "~" and "--" of an address would change.
  verbatimFields: [/^(?!title$)/],
};

function loadParser(): typeof parse {
  const require = createRequire(import.meta.url);
  // The package's CommonJS build is marked as a module and does not load. Its module build can be required.
  const path = require.resolve("@retorquere/bibtex-parser").replace(/cjs(?=.index\.js$)/, "esm");
  return (require(path) as { parse: typeof parse }).parse;
}

function addressOfEntry({ fields }: Entry): string | undefined {
  const field = (name: string): string =>
    String(fields[name] ?? "")
      .replace(/\\(url|href)|[\\{]/g, "")
      .replaceAll("}", "");
  const remarks = ["journal", "journaltitle", "volume", "booktitle", "howpublished", "note", "eprint"]
    .map(field)
    .join(" ");
  const isArxiv =
    /arxiv/i.test(field("archiveprefix") + field("eprinttype")) || /^\d{4}\.\d{4,5}(v\d+)?$/.test(field("eprint"));
  const inRemarks = /https?:\/\/[^\s}]*[^\s}.,;]/
    .exec(`${fields.howpublished} ${fields.note}`)?.[0]
    .replaceAll("\\", "");
  return (
    addressOf(field("url")) ??
    addressOf(field("doi")) ??
    (isArxiv ? addressIn(`arXiv:${field("eprint")}`) : undefined) ??
    addressOf(inRemarks) ??
    addressIn(remarks)
  );
}

function syntaxError({ error, input = "" }: ParseError, text: string): CorkboardError {
  const line = text.slice(0, Math.max(0, text.indexOf(input.trim()))).split("\n").length;
  const isOpen = input.split("{").length > input.split("}").length;
  const problem = isOpen ? "a brace in this entry is never closed, or a comma is missing" : oneLine(error, 160);
  return new CorkboardError("invalid_input", `Line ${line}: ${problem}.`);
}

export function readBibtex(source: string, notes: string[]): BibliographyEntry[] {
  checkMarks(source, ["\n"]);
  const text = source.replace(/^[ \t]*%.*/gm, "").replaceAll("\u00a0", " ");
  let count = 0;
  for (const _ of text.matchAll(/@\w+\s*[{(]/g)) {
    if (++count > MAX_ENTRIES)
      throw new CorkboardError("too_large", "It has more than 50,000 entries, the limit of one import. Split it.");
  }
  for (const line of text.split("\n")) checkTableSize(line.length, "characters in one cell or line");
  const { entries, errors } = loadParser()(text, OPTIONS);
  const undefinedNames = errors.flatMap(({ error }) => /^Unresolved @string reference (.*)/.exec(error)?.[1] ?? []);
  const broken = errors.find(({ error }) => !error.startsWith("Unresolved @string"));
  if (broken) throw syntaxError(broken, text);
  if (undefinedNames.length > 0)
    notes.push(`No @string defines ${oneLine([...new Set(undefinedNames)].join(", "), 200)}.`);
  let [number, counted, end] = [1, 0, 0];
  return entries.map((entry) => {
    const start = Math.max(end, text.indexOf(entry.input, end));
    number += text.slice(counted, start).split("\n").length - 1;
    [counted, end] = [start, start + entry.input.length];
    // The parser writes an undefined name in double braces. An address that holds one is not whole.
    const whole = Object.entries(entry.fields).filter(
      ([, value]) => !undefinedNames.some((name) => String(value).includes(`{{${name.slice(1, -1)}}}`)),
    );
    const title = oneLine((entry.fields.title ?? "").replace(/<\/?(i|b|sup|sub|span|a|code)( [^>]*)?>/g, ""));
    return {
      number,
      title: title.normalize("NFC"),
      url: addressOfEntry({ ...entry, fields: Object.fromEntries(whole) as Entry["fields"] }),
    };
  });
}
