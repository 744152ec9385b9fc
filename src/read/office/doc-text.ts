import iconv from "iconv-lite";
import { checkCount, LIMITS } from "../limits.ts";

/** Bit flags for a character, and for the mark that ends a paragraph. */
export const IS = { deleted: 1, struck: 2, hidden: 4, raised: 8, inTable: 16, rowEnd: 32, heading: 64 };

/** The places of the tables that we use, in the list that the file's header gives. Names follow [MS-DOC] 2.5.6. */
export const TABLE = {
  ...{ footnoteReferences: 2, footnotes: 3, commentReferences: 4, comments: 5, headers: 11 },
  ...{ characterPages: 12, paragraphPages: 13, pieces: 33, commenters: 36, endnoteReferences: 46, endnotes: 47 },
};

/** Gives one of those tables. */
export type Tables = (place: number) => Buffer;

const PAGE_BYTES = 512;
const OPERAND_BYTES = [1, 1, 2, 4, 2, 2, 0, 3];
const TABLE_DEFINITION = 0xd608;
/** The properties did not fit on the page, which happens only to the end of a wide row. */
const STORED_ELSEWHERE = 0x6646;
const SUPERSCRIPT = 0x2a48;
const FLAG_OF_PROPERTY = new Map([
  [0x0800, IS.deleted],
  [0x0837, IS.struck],
  [0x2a53, IS.struck],
  [0x083c, IS.hidden],
  [0x2416, IS.inTable],
  [0x2417, IS.rowEnd],
]);

/** Word's usual list: n + 1 positions, then n records of `size` bytes. */
export function listOf(table: Buffer, size: number): { positions: number[]; records: Buffer[] } {
  const count = Math.floor((table.length - 4) / (4 + size));
  const positions = Array.from({ length: Math.max(0, count + 1) }, (_, at) => table.readUInt32LE(at * 4));
  const start = positions.length * 4;
  return { positions, records: positions.slice(1).map((_, at) => table.subarray(start + at * size).subarray(0, size)) };
}

function flagsOfProperties(properties: Buffer): number {
  let flags = 0;
  for (let at = 0; at + 2 < properties.length; ) {
    const [property, value] = [properties.readUInt16LE(at), properties.readUInt8(at + 2)];
    if (value & 1) flags |= FLAG_OF_PROPERTY.get(property) ?? 0;
    if (property === SUPERSCRIPT && value === 1) flags |= IS.raised;
    if (property === STORED_ELSEWHERE) flags |= IS.rowEnd;
    const length = property === TABLE_DEFINITION ? value + 256 * (properties[at + 3] ?? 0) : value;
    at += 2 + (OPERAND_BYTES[property >> 13] || length + 1);
  }
  return flags;
}

function characterFlags(page: Buffer, at: number): number {
  return flagsOfProperties(page.subarray(at + 1, at + 1 + page.readUInt8(at)));
}

function paragraphFlags(page: Buffer, at: number): number {
  const words = page.readUInt8(at);
  const [start, length] = words ? [at + 1, words * 2 - 1] : [at + 2, page.readUInt8(at + 1) * 2];
  const style = length >= 2 ? page.readUInt16LE(start) : 0;
  return flagsOfProperties(page.subarray(start + 2, start + length)) | (style >= 1 && style <= 9 ? IS.heading : 0);
}

/** The flags of each byte of the stream. `entryBytes` is the size of a run's entry on a page of properties. */
function flagsOfBytes(stream: Buffer, pages: Buffer, entryBytes: number, flagsAt: typeof characterFlags): Uint8Array {
  const flags = new Uint8Array(stream.length);
  let done = 0;
  for (const record of listOf(pages, 4).records) {
    const page = stream.subarray((record.readUInt32LE() & 0x3fffff) * PAGE_BYTES).subarray(0, PAGE_BYTES);
    const runs = page.readUInt8(PAGE_BYTES - 1);
    for (let run = 0; run < runs; run++) {
      const at = page.readUInt8((runs + 1) * 4 + run * entryBytes) * 2;
      const end = page.readUInt32LE(run * 4 + 4);
      if (at > 0) flags.fill(flagsAt(page, at), Math.max(done, page.readUInt32LE(run * 4)), end);
      done = Math.max(done, end);
    }
  }
  return flags;
}

/** All the characters of a Word 97 file, with the flags of each. They lie in pieces, in any order. */
export function docText(stream: Buffer, tables: Tables): { text: string; flags: Uint8Array } {
  let pieces = tables(TABLE.pieces);
  while (pieces.readUInt8() === 1) pieces = pieces.subarray(3 + pieces.readUInt16LE(1));
  const { positions, records } = listOf(pieces.subarray(5, 5 + pieces.readUInt32LE(1)), 8);
  checkCount(positions.at(-1) ?? 0, LIMITS.textBytes, "characters");
  const ofCharacters = flagsOfBytes(stream, tables(TABLE.characterPages), 1, characterFlags);
  const ofParagraphs = flagsOfBytes(stream, tables(TABLE.paragraphPages), 13, paragraphFlags);
  const flags = new Uint8Array(positions.at(-1) ?? 0);
  const texts = records.map((record, index) => {
    const [from = 0, to = 0] = positions.slice(index, index + 2);
    const place = record.readUInt32LE(2);
    const width = place & 0x40000000 ? 1 : 2;
    const start = width === 1 ? (place & 0x3fffffff) >>> 1 : place;
    const bytes = stream.subarray(start, start + (to - from) * width);
    if (to > flags.length || bytes.length !== (to - from) * width)
      throw new RangeError("a piece lies outside the file");
    for (let at = from, byte = start; at < to; at++, byte += width) {
      flags[at] = (ofCharacters[byte] ?? 0) | (ofParagraphs[byte] ?? 0);
    }
    return width === 1 ? iconv.decode(bytes, "cp1252") : bytes.toString("utf16le");
  });
  return { text: texts.join(""), flags };
}
