import type { Block } from "../document.ts";
import { checkCount, LIMITS } from "../limits.ts";
import { readPlainText, withoutColourCodes } from "../plain-text.ts";
import { attributionAt, FIELD, isQuotedFrom, quotedHeadersAt } from "./quoted-headers.ts";

/** Undefined for the sender, and "" for an earlier writer who is not named. */
type Writer = string | undefined;

const QUOTE_MARK = /^[ \t]{0,4}> ?/;
const DEEPEST = 30;
const ARMOUR_START = /^[> ]*-----BEGIN PGP (MESSAGE|SIGNATURE|PUBLIC KEY BLOCK)-----/;
/** A line of base64 or uuencode. */
const ENCODED = /^[> ]*(?:[A-Za-z\d+/=]{60,}|M[!-`]{60})\s*$/;

function withoutEncodedData(lines: string[], warnings: Set<string>): string[] {
  let inArmour = false;
  return lines.filter((line, at) => {
    const armour = ARMOUR_START.exec(line)?.[1];
    if (armour === "MESSAGE") warnings.add("Its text is encrypted, and was left out.");
    const wasInArmour = inArmour || armour !== undefined;
    inArmour = wasInArmour && !line.includes("-----END PGP ");
    if (wasInArmour) return false;
    const isData = ENCODED.test(line) && [lines[at - 1], lines[at + 1]].some((near) => ENCODED.test(near ?? ""));
    if (isData) warnings.add("Encoded data in its text was left out.");
    return !isData;
  });
}

/** Splits a message's text by who wrote it: the sender, or the writer of a quoted or forwarded message. */
export function bodyBlocks(text: string): { blocks: Block[]; warnings: string[] } {
  const warnings = new Set<string>();
  const lines = withoutColourCodes(text).split(/\r{0,2}\n|\r/);
  checkCount(lines.length, LIMITS.lines, "lines");
  const blocks: Block[] = [];
  readLevel(withoutEncodedData(lines, warnings), undefined, 0, blocks);
  let before: string | undefined;
  for (const block of blocks) {
    const name = block.speaker?.name;
    const label = name === undefined ? "" : `quoted message${name && ` of ${name}`}`;
    if (label !== before) block.marks = [{ start: 0, unit: "note", label }];
    before = label;
  }
  return { blocks, warnings: [...warnings] };
}

const by = (writer: Writer): Pick<Block, "speaker" | "quoted"> =>
  writer === undefined ? {} : { speaker: { name: writer, quoted: true }, quoted: true };

/** One field a line, however the mail program wrapped them. */
function headerBlock(lines: string[], writer: string): Block {
  const fields = lines.map((line, at) => (at > 0 && FIELD.test(line) ? `\n${line.trim()}` : line.trim()));
  return { kind: "paragraph", text: fields.join(" "), ...by(writer) };
}

/** Reads the lines of one level of ">", and each deeper level in its turn. */
function readLevel(lines: string[], firstWriter: Writer, depth: number, blocks: Block[]): void {
  let writer = firstWriter;
  /** Who wrote the lines that have ">" before them. */
  let quotedWriter = "";
  let done = 0;
  const addText = (end: number): void => {
    const text = lines.slice(done, end).join("\n");
    if (text.trim()) for (const block of readPlainText(text).blocks) blocks.push({ ...block, ...by(writer) });
    done = end;
  };
  for (let at = 0; at < lines.length; at = Math.max(at + 1, done)) {
    const headers = quotedHeadersAt(lines, at, done);
    if (!headers && QUOTE_MARK.test(lines[at] ?? "")) {
      addText(at);
      const quoted = quotedRun(lines, at, depth);
      readLevel(quoted, depth < DEEPEST ? quotedWriter : "", depth + 1, blocks);
      done = at + quoted.length;
      continue;
    }
    const found = headers ?? attributionAt(lines, at, done);
    if (!found) continue;
    addText(found.start);
    blocks.push(headerBlock(lines.slice(found.start, found.end), found.writer));
    done = found.end;
    // Headers with no ">" hand over the rest of the message. What that message quotes is by someone else again.
    if (!headers && isQuotedFrom(lines, done)) quotedWriter = found.writer;
    else [writer, quotedWriter] = [found.writer, ""];
  }
  addText(lines.length);
}

/** The quoted lines that start at `start`, with one ">" taken off each. */
function quotedRun(lines: string[], start: number, depth: number): string[] {
  const run: string[] = [];
  for (let at = start; at < lines.length; at++) {
    const line = lines[at] ?? "";
    if (QUOTE_MARK.test(line)) run.push(line.replace(depth < DEEPEST ? QUOTE_MARK : /^[>\s]+/, ""));
    else if (isWrappedTail(lines, at)) run.push(`${/^[> ]*/.exec(run.at(-1) ?? "")?.[0] ?? ""}${line}`);
    else break;
  }
  return run;
}

/** A mail program that wraps a long quoted line leaves its last words with no ">". */
function isWrappedTail(lines: string[], at: number): boolean {
  const [before = "", line = "", after = ""] = lines.slice(at - 1, at + 2);
  const isFull = before.length + line.length > 70 && !/[.?!]\s*$/.test(before);
  return isFull && line.trim() !== "" && line.length < 40 && QUOTE_MARK.test(before) && QUOTE_MARK.test(after);
}
