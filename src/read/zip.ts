import { inflateRawSync } from "node:zlib";
import { CorkboardError, codeOf } from "../errors.ts";
import { orDamaged } from "./damaged.ts";
import { decodeText } from "./decode.ts";
import { MIB, tooLarge } from "./limits.ts";

export interface ZipEntry {
  name: string;
  /** As the zip states it. */
  size: number;
  read(): Uint8Array;
  /** Its bytes as they are stored, for a caller that unpacks them as a stream and keeps its own limit. */
  packed(): { bytes: Uint8Array; isDeflated: boolean };
}

export interface Zip {
  names: string[];
  /** Every entry, also those whose names differ only in case. */
  entries: ZipEntry[];
  /** The entry's bytes, or undefined if there is none. Letter case and a leading "/" do not matter. */
  read(name: string): Uint8Array | undefined;
}

interface Entry {
  name: string;
  encrypted: boolean;
  method: number;
  packedSize: number;
  size: number;
  headerAt: number;
}

const END_OF_DIRECTORY = Buffer.from("PK\x05\x06", "latin1");
const DIRECTORY_ENTRY = 0x02014b50;
const IN_ZIP64 = 0xffffffff;
const STORED = 0;
const DEFLATED = 8;

export function isZip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3 && bytes[3] === 4;
}

/**
 * Opens a zip, of which only the entries asked for are unpacked, up to `maxBytes` in all.
 * A zip can lie about its sizes, so the limit is also enforced by zlib, while it unpacks.
 */
export function openZip(bytes: Uint8Array, maxBytes: number): Zip {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const refusal = (): CorkboardError => tooLarge(`The file unpacks to more than ${Math.round(maxBytes / MIB)} MiB`);
  let left = maxBytes;
  const read = (entry: Entry): Uint8Array => {
    if (entry.size > left) throw refusal();
    const content = orDamaged(() => unpack(packedOf(buffer, entry), entry.size));
    if (!content || content.length > left) throw refusal();
    left -= content.length;
    return content;
  };
  const entries = orDamaged(() => listEntries(buffer)).map((entry) => {
    return {
      name: entry.name,
      size: entry.size,
      read: () => read(entry),
      packed: () => orDamaged(() => packedOf(buffer, entry)),
    };
  });
  const byKey = new Map(entries.map((entry) => [keyOf(entry.name), entry]));
  return { names: entries.map(({ name }) => name), entries, read: (name) => byKey.get(keyOf(name))?.read() };
}

function keyOf(name: string): string {
  return name.replaceAll("\\", "/").replace(/^\//, "").toLowerCase();
}

function listEntries(buffer: Buffer): Entry[] {
  const end = buffer.lastIndexOf(END_OF_DIRECTORY);
  if (end < 0) throw new RangeError("no zip directory");
  let at = buffer.readUInt32LE(end + 16);
  if (at === IN_ZIP64) at = readUInt64(buffer, readUInt64(buffer, end - 12) + 48);
  const entries: Entry[] = [];
  while (buffer.readUInt32LE(at) === DIRECTORY_ENTRY) {
    const extraAt = at + 46 + buffer.readUInt16LE(at + 28);
    const extraEnd = extraAt + buffer.readUInt16LE(at + 30);
    const wide = zip64Values(buffer.subarray(extraAt, extraEnd));
    const [size = 0, packedSize = 0, headerAt = 0] = [24, 20, 42]
      .map((offset) => buffer.readUInt32LE(at + offset))
      .map((value) => (value === IN_ZIP64 ? wide.shift() : value));
    const name = nameOf(buffer.subarray(at + 46, extraAt));
    const encrypted = (buffer.readUInt16LE(at + 8) & 1) === 1;
    entries.push({ name, encrypted, method: buffer.readUInt16LE(at + 10), packedSize, size, headerAt });
    at = extraEnd + buffer.readUInt16LE(at + 32);
  }
  return entries;
}

/** Windows writes names in its DOS code page. */
function nameOf(bytes: Buffer): string {
  return decodeText(bytes, { charset: "cp850" }).text;
}

function zip64Values(extra: Buffer): number[] {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    if (extra.readUInt16LE(at) !== 1) continue;
    return Array.from({ length: extra.readUInt16LE(at + 2) >> 3 }, (_, index) => readUInt64(extra, at + 4 + index * 8));
  }
  return [];
}

function readUInt64(buffer: Buffer, at: number): number {
  return Number(buffer.readBigUInt64LE(at));
}

function packedOf(buffer: Buffer, entry: Entry): ReturnType<ZipEntry["packed"]> {
  if (entry.encrypted) throw new CorkboardError("unreadable", "The file is encrypted. Save a copy with no password.");
  if (entry.method !== STORED && entry.method !== DEFLATED) {
    throw new CorkboardError("unreadable", "It is packed by a method other than deflate. Unpack it first.");
  }
  const { headerAt, packedSize, method } = entry;
  const start = headerAt + 30 + buffer.readUInt16LE(headerAt + 26) + buffer.readUInt16LE(headerAt + 28);
  return { bytes: buffer.subarray(start, start + packedSize), isDeflated: method === DEFLATED };
}

/** Gives undefined as soon as the output passes `size`. */
function unpack({ bytes, isDeflated }: ReturnType<ZipEntry["packed"]>, size: number): Uint8Array | undefined {
  if (!isDeflated) return bytes;
  try {
    return inflateRawSync(bytes, { maxOutputLength: Math.max(1, size) });
  } catch (error) {
    if (codeOf(error) === "ERR_BUFFER_TOO_LARGE") return undefined;
    throw error;
  }
}
