import { stripVTControlCharacters } from "node:util";
import iconv from "iconv-lite";
import { CorkboardError } from "../../errors.ts";
import { decodeText } from "../../read/decode.ts";
import { decodeAnsel } from "../../read/tables/gedcom.ts";
import { otherSortOf } from "../../read/tables/other-sorts.ts";
import { checkMarks } from "../../read/tables/table.ts";
import { mayBeMisread } from "../../text/misread.ts";
import { oneLine } from "../../text/printable.ts";

const DOCUMENT = "a document, not a table. Add it with `ingest`";
const OTHER_FILES: [RegExp, string][] = [
  [/^\xd0\xcf.\xe0/, "an old or password-protected Office file. Save it as xlsx or CSV, with no password"],
  [/^%PDF-/, DOCUMENT],
  [/^\p{Cc}\x8b/u, "a gzip archive. Unpack it first"],
];

/**
 * Describes a guessed encoding for the notes. Throws if the guess is doubtful, since a wrong one would garble names.
 */
function describeGuess(text: string, encoding: string): string {
  const at = text.search(/[^\0-\x7f]/);
  const sample = oneLine(text.slice(Math.max(0, at - 15), at + 15));
  if (!mayBeMisread(text)) {
    return `The file is not Unicode. It was read as ${encoding}; if "${sample}" is wrong, give \`encoding\`.`;
  }
  const advice = "Save it as UTF-8, or give `encoding`, such as windows-1252, gbk, shift_jis or cp949";
  throw new CorkboardError(
    "ambiguous",
    `It is not Unicode, and its code page is unclear (as ${encoding}: "${sample}"). ${advice}.`,
  );
}

/** A file's text with "\n" line ends, without the control characters and code fences that saving and pasting add. */
export function decodeFile(bytes: Buffer, encoding: string | undefined, notes: string[]): string {
  const other = OTHER_FILES.find(([signature]) => signature.test(bytes.toString("latin1", 0, 8)));
  if (other) throw new CorkboardError("unreadable", `It is ${other[1]}.`);
  if (encoding !== undefined && !iconv.encodingExists(encoding)) {
    throw new CorkboardError("invalid_input", `There is no encoding "${oneLine(encoding, 40)}". Try windows-1252.`);
  }
  const decoded = decodeText(bytes);
  // Short code-page text can be valid UTF-8, so only a byte-order mark or UTF-16/32 overrides `encoding`.
  const isCertain = /^utf-(16|32)/.test(decoded.encoding) || bytes.toString("latin1", 0, 3) === "\xef\xbb\xbf";
  const isAnsel = decoded.guessed && !encoding && /[\r\n]1 CHAR ANSEL/.test(bytes.toString("latin1", 0, 4000));
  const given = encoding && !isCertain ? iconv.decode(bytes, encoding) : decoded.text;
  const text = isAnsel ? decodeAnsel(bytes.toString("latin1")) : given;
  if (text.includes("\0")) throw new CorkboardError("unreadable", "It holds NUL bytes: it is binary, or damaged.");
  if (/^\s*<(!doctype|\?xml|html|table|graphml|gexf)/i.test(text))
    throw new CorkboardError("unreadable", `It is ${otherSortOf(text) ?? DOCUMENT}.`);
  if (decoded.guessed && !encoding && !isAnsel) notes.push(describeGuess(text, decoded.encoding));
  checkMarks(text, ["\r", "\ufeff", "\x1a", "\x1b", "\x9b", "\n`"]);
  // Old tools end a file with Ctrl-Z, joined files have a byte-order mark in the middle, and chats add a code fence.
  return stripVTControlCharacters(text)
    .replace(/\r\r?\n|\r/g, "\n")
    .replaceAll("\ufeff", "")
    .replaceAll("\x1a", "")
    .replace(/^```\w*$/gm, "");
}
