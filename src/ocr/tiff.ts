export interface Directory {
  offset: number;
  /** The whole numbers of a tag, or none. Throws a RangeError if they lie outside the file. */
  values(tag: number): number[];
}

export const TAG = {
  kind: 254,
  width: 256,
  height: 257,
  bits: 258,
  compression: 259,
  colours: 262,
  strips: 273,
  orientation: 274,
  samples: 277,
  stripSizes: 279,
  planes: 284,
  predictor: 317,
  jpegTables: 347,
  jpegFile: 513,
};

/** Bytes a value, by the type of a tag. */
const SIZES: Record<number, number> = { 1: 1, 3: 2, 4: 4, 7: 1 };
const MOST_VALUES = 100_000;

/** The directories of a TIFF, or of the Exif block of a photo. `isCut` says that the chain leads out of the file. */
export function directoriesOf(bytes: Uint8Array, most: number): { directories: Directory[]; isCut: boolean } {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const isLittle = bytes[0] === 0x49;
  const numberAt = (at: number, size: number): number =>
    size === 1 ? view.getUint8(at) : size === 2 ? view.getUint16(at, isLittle) : view.getUint32(at, isLittle);
  const endOf = (offset: number): number => offset + 2 + numberAt(offset, 2) * 12;
  const valuesOf = (offset: number, tag: number): number[] => {
    for (let at = offset + 2; at < endOf(offset); at += 12) {
      const size = SIZES[numberAt(at + 2, 2)];
      if (numberAt(at, 2) !== tag || !size) continue;
      const length = Math.min(MOST_VALUES, numberAt(at + 4, 4));
      const start = length * size > 4 ? numberAt(at + 8, 4) : at + 8;
      return Array.from({ length }, (_, index) => numberAt(start + index * size, size));
    }
    return [];
  };
  const offsets = new Set<number>();
  let isCut = false;
  try {
    for (let offset = numberAt(4, 4); offset && !offsets.has(offset) && offsets.size <= most; ) {
      const next = numberAt(endOf(offset), 4);
      offsets.add(offset);
      offset = next;
    }
  } catch {
    isCut = true;
  }
  return { directories: [...offsets].map((offset) => ({ offset, values: (tag) => valuesOf(offset, tag) })), isCut };
}

/** A copy of the file whose first page is this one. */
export function startingAt(bytes: Uint8Array, { offset }: Directory): Uint8Array {
  const copy = new Uint8Array(bytes);
  new DataView(copy.buffer).setUint32(4, offset, bytes[0] === 0x49);
  return copy;
}
