import { orDamaged } from "../damaged.ts";

/** The container of Office's older formats: a small file system ([MS-CFB]). Only its top folder is shown. */
export interface CompoundFile {
  names: string[];
  read(name: string): Buffer | undefined;
}

const HEADER_BYTES = 512;
const ENTRY_BYTES = 128;
const SMALL_SECTOR_BYTES = 64;
/** Shorter streams lie in small sectors, inside the root's own stream. */
const SMALL_STREAM_BYTES = 4096;
const STREAM = 2;
const NONE = -1;
const END = -2;

/** Sectors, and the table that gives the next of each. */
class Sectors {
  private readonly bytes: Buffer;
  private readonly size: number;
  private readonly table: Buffer;
  /** No sector belongs to two chains, so more steps than sectors mean a loop. */
  private stepsLeft: number;

  constructor(bytes: Buffer, size: number, table: Buffer) {
    [this.bytes, this.size, this.table] = [bytes, size, table];
    this.stepsLeft = bytes.length / size + 1;
  }

  chain(first: number): Buffer[] {
    const sectors: Buffer[] = [];
    for (let at = first; at !== END && at !== NONE; at = this.table.readInt32LE(at * 4)) {
      if (--this.stepsLeft < 0) throw new RangeError("a chain of sectors loops");
      sectors.push(this.bytes.subarray(at * this.size, (at + 1) * this.size));
    }
    return sectors;
  }
}

/** The header lists the first sectors of the table. A chain of further sectors lists the rest. */
function sectorTable(file: Buffer, size: number): Buffer {
  const sector = (at: number): Buffer => file.subarray((at + 1) * size, (at + 2) * size);
  const [count, listCount, smallCount] = [44, 72, 64].map((at) => file.readUInt32LE(at)) as [number, number, number];
  if (Math.max(count, listCount, smallCount) > file.length / size)
    throw new RangeError("more sectors than the file has");
  const lists = [file.subarray(76, HEADER_BYTES)];
  for (
    let next = file.readInt32LE(68);
    next >= 0 && lists.length <= listCount;
    next = sector(next).readInt32LE(size - 4)
  ) {
    lists.push(sector(next).subarray(0, size - 4));
  }
  const list = Buffer.concat(lists);
  return Buffer.concat(Array.from({ length: count }, (_, at) => sector(list.readUInt32LE(at * 4))));
}

/** Follows every chain and folder, so that a file which passes cannot send another reader round a loop. */
function topStreams(file: Buffer): Map<string, () => Buffer> {
  const size = file.readUInt8(30) === 12 ? 4096 : HEADER_BYTES;
  const large = new Sectors(file.subarray(size), size, sectorTable(file, size));
  const whole = (first: number): Buffer => Buffer.concat(large.chain(first));
  const directory = whole(file.readInt32LE(48));
  const smallTable = file.readUInt32LE(64) > 0 ? whole(file.readInt32LE(60)) : Buffer.alloc(0);
  const small = new Sectors(whole(directory.readInt32LE(116)), SMALL_SECTOR_BYTES, smallTable);
  const streams = new Map<string, () => Buffer>();
  const seen = new Set([0]);
  const waiting = [{ index: directory.readInt32LE(76), isTop: true }];
  for (const { index, isTop } of waiting) {
    if (index === NONE) continue;
    if (index < 0 || seen.size === seen.add(index).size) throw new RangeError("the folders loop");
    const entry = directory.subarray(index * ENTRY_BYTES, (index + 1) * ENTRY_BYTES);
    waiting.push({ index: entry.readInt32LE(68), isTop }, { index: entry.readInt32LE(72), isTop });
    if (entry.readUInt8(66) !== STREAM) {
      waiting.push({ index: entry.readInt32LE(76), isTop: false });
      continue;
    }
    const length = entry.readUInt32LE(120);
    const sectors = length === 0 ? [] : (length < SMALL_STREAM_BYTES ? small : large).chain(entry.readInt32LE(116));
    if (sectors.reduce((sum, sector) => sum + sector.length, 0) < length) throw new RangeError("a stream is cut short");
    if (isTop) streams.set(entry.toString("utf16le", 0, 64).split("\0")[0] ?? "", () => Buffer.concat(sectors, length));
  }
  return streams;
}

export function openCompoundFile(bytes: Uint8Array): CompoundFile {
  const streams = orDamaged(() => topStreams(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength)));
  return { names: [...streams.keys()], read: (name) => streams.get(name)?.() };
}
