import { createRequire } from "node:module";
import type { Raster } from "./raster.ts";

/** The tags that have one whole number. */
type Tags = Map<number, number>;

export interface Directory {
  offset: number;
  tags: Tags;
}

export const TAG = { kind: 254, width: 256, height: 257, compression: 259, orientation: 274, tileWidth: 322 };

/** The directories of a TIFF, or of the Exif block of a photo. `isCut` says that the chain leads out of the file. */
export function directoriesOf(bytes: Uint8Array, most: number): { directories: Directory[]; isCut: boolean } {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const isLittle = bytes[0] === 0x49;
  const found = new Map<number, Directory>();
  try {
    for (let offset = view.getUint32(4, isLittle); offset && !found.has(offset) && found.size <= most; ) {
      const end = offset + 2 + view.getUint16(offset, isLittle) * 12;
      const tags: Tags = new Map();
      for (let at = offset + 2; at < Math.min(end, offset + 6000); at += 12) {
        const isShort = view.getUint16(at + 2, isLittle) === 3;
        const value = isShort ? view.getUint16(at + 8, isLittle) : view.getUint32(at + 8, isLittle);
        tags.set(view.getUint16(at, isLittle), value);
      }
      found.set(offset, { offset, tags });
      offset = view.getUint32(end, isLittle);
    }
    return { directories: [...found.values()], isCut: false };
  } catch {
    return { directories: [...found.values()], isCut: true };
  }
}

/** A copy of the file whose only page is this one. */
export function withOnlyPage(bytes: Uint8Array, { offset }: Directory): Uint8Array<ArrayBuffer> {
  const copy = new Uint8Array(bytes);
  const view = new DataView(copy.buffer);
  const isLittle = bytes[0] === 0x49;
  view.setUint32(4, offset, isLittle);
  const end = offset + 2 + view.getUint16(offset, isLittle) * 12;
  if (end + 4 <= copy.length) view.setUint32(end, 0, isLittle);
  return copy;
}

/** JPEG and Deflate, which colour scanners use and our build of Leptonica lacks. */
export function needsUtif({ tags }: Directory): boolean {
  // It prints to the terminal as it reads tiles, which scanners do not write.
  return [6, 7, 8, 32946].includes(tags.get(TAG.compression) ?? 1) && !tags.has(TAG.tileWidth);
}

/** The package's own types do not compile beside ours. */
interface Utif {
  decode(file: ArrayBuffer): { width: number; height: number }[];
  decodeImage(file: ArrayBuffer, page: object): void;
  toRGBA8(page: object): Uint8Array;
}

export async function decodeWithUtif({ buffer }: Uint8Array<ArrayBuffer>): Promise<Raster | undefined> {
  const utif: Utif = createRequire(import.meta.url)("utif2");
  const [page] = utif.decode(buffer);
  if (!page) return undefined;
  utif.decodeImage(buffer, page);
  const rgba = utif.toRGBA8(page);
  const pixels = new Uint8Array(page.width * page.height).map((_, at) =>
    greyOf(rgba[at * 4] ?? 0, rgba[at * 4 + 1] ?? 0, rgba[at * 4 + 2] ?? 0, rgba[at * 4 + 3] ?? 0),
  );
  return { width: page.width, height: page.height, pixels };
}

/** As it looks on white paper. */
export function greyOf(red: number, green: number, blue: number, alpha: number): number {
  return 255 - ((255 - ((red * 77 + green * 150 + blue * 29) >> 8)) * alpha) / 255;
}
