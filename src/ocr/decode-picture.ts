import { CorkboardError } from "../errors.ts";
import { greyOf, type Raster, resized, turned } from "./raster.ts";
import { type Directory, directoriesOf, startingAt, TAG } from "./tiff.ts";
import { decodeStrips, needsOwnDecoding } from "./tiff-strips.ts";
import { loadWasm, type Pix, type Wasm } from "./wasm.ts";

const THUMBNAIL = 1;
const MOST_PIXELS = 120_000_000;
/** By Exif's orientation. The mirrored ones do not occur in photos of documents. */
const TURNS: Record<number, number> = { 3: 2, 6: 1, 8: 3 };

let wasm: Promise<Wasm> | undefined;

export interface Picture {
  pageCount: number;
  /** A TIFF whose later pages are missing. */
  isCut: boolean;
  /** Upright as a viewer shows it, with square pixels. */
  page(index: number): Promise<Raster>;
}

/** Opens a PNG, JPEG, TIFF, GIF, BMP or WebP. Pages are counted no further than just past `mostPages`. */
export function openPicture(bytes: Uint8Array, mostPages: number): Picture {
  if (bytes[0] !== 0x49 && bytes[0] !== 0x4d) {
    return { pageCount: 1, isCut: false, page: async () => upright(await decode(bytes), exifOf(bytes)) };
  }
  const { directories, isCut } = directoriesOf(bytes, mostPages);
  const pages = directories.filter(
    (directory, index) => index === 0 || (firstOf(directory, TAG.kind) & THUMBNAIL) === 0,
  );
  if (pages.length === 0) throw damaged();
  return {
    pageCount: pages.length,
    isCut,
    async page(index) {
      const directory = pages[index];
      try {
        if (!directory) throw damaged();
        checkPixels(firstOf(directory, TAG.width), firstOf(directory, TAG.height));
        const raster = needsOwnDecoding(directory)
          ? await decodeStrips(bytes, directory, decode)
          : await decode(startingAt(bytes, directory));
        if (!raster?.pixels.length) throw damaged();
        return upright(raster, directory);
      } catch (error) {
        throw error instanceof CorkboardError ? error : damaged();
      }
    },
  };
}

function firstOf(directory: Directory | undefined, tag: number): number {
  try {
    return directory?.values(tag)[0] ?? 0;
  } catch {
    return 0;
  }
}

function damaged(): CorkboardError {
  return new CorkboardError("unreadable", "The picture is damaged, or of a rare kind. Save it again as PNG or JPEG.");
}

function checkPixels(width: number, height: number): void {
  if (width * height <= MOST_PIXELS) return;
  throw new CorkboardError(
    "too_large",
    `The picture has more than ${MOST_PIXELS / 1e6} million pixels. Scale it down.`,
  );
}

function exifOf(bytes: Uint8Array): Directory | undefined {
  const start = bytes[0] === 0xff ? Buffer.from(bytes.subarray(0, 2 ** 16)).indexOf("Exif\0\0") : -1;
  return start < 0 ? undefined : directoriesOf(bytes.subarray(start + 6), 0).directories[0];
}

function upright(raster: Raster, directory: Directory | undefined): Raster {
  return turned(raster, TURNS[firstOf(directory, TAG.orientation)] ?? 0);
}

async function decode(bytes: Uint8Array): Promise<Raster> {
  wasm ??= loadWasm();
  const loaded = await wasm;
  const { core, memory } = loaded;
  const results = core._malloc(bytes.length + 8);
  const data = results + 8;
  const numbers = (): Uint32Array => new Uint32Array(memory.buffer, results, 2);
  try {
    new Uint8Array(memory.buffer).set(bytes, data);
    if (core._pixReadHeaderMem(data, bytes.length, 0, results, results + 4, 0, 0, 0) !== 0) throw damaged();
    checkPixels(numbers()[0] ?? 0, numbers()[1] ?? 0);
    const pointer = core._pixReadMem(data, bytes.length);
    if (!pointer) throw damaged();
    const pix = core.wrapPointer(pointer, core.Pix);
    const raster = rasterOf(loaded, pix);
    // A fax has half as many dots down the page as across it.
    const stretch = pix.get_xres() / pix.get_yres();
    numbers()[0] = pointer;
    core._pixDestroy(results);
    core._free(results);
    return stretch > 1.4 && stretch < 2.6 ? resized(raster, 1, stretch) : raster;
  } catch (error) {
    // A decoder that gave up may have left its memory in any state.
    wasm = undefined;
    throw error instanceof CorkboardError ? error : damaged();
  }
}

/** Leptonica packs pixels into 32-bit words, from the high end. */
function rasterOf({ core, memory }: Wasm, pix: Pix): Raster {
  const [width, height, depth, wordsPerLine] = [pix.get_w(), pix.get_h(), pix.get_d(), pix.get_wpl()];
  const words = new Uint32Array(memory.buffer, pix.get_data(), wordsPerLine * height);
  const most = 2 ** depth - 1;
  const greys = new Uint8Array(depth < 32 ? most + 1 : 0).map(
    (_, value) => (depth === 1 ? 1 - value : value / most) * 255,
  );
  const palette = pix.get_colormap();
  if (core.getPointer(palette)) {
    const colours = new Uint8Array(memory.buffer, palette.get_array(), palette.get_n() * 4);
    for (let value = 0; value < palette.get_n(); value++) {
      const [blue = 0, green = 0, red = 0] = colours.subarray(value * 4, value * 4 + 3);
      greys[value] = greyOf(red, green, blue, 255);
    }
  }
  const hasAlpha = pix.get_spp() === 4;
  const pixels = new Uint8Array(width * height).fill(greys[0] ?? 0);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const word = words[y * wordsPerLine + ((x * depth) >> 5)] as number;
      // Most of a page in black and white is empty.
      if (word === 0 && depth === 1) x |= 31;
      else
        pixels[y * width + x] =
          depth === 32
            ? greyOf(word >>> 24, (word >>> 16) & 255, (word >>> 8) & 255, hasAlpha ? word & 255 : 255)
            : (greys[(word >>> (32 - depth - ((x * depth) & 31))) & most] as number);
    }
  }
  return { width, height, pixels };
}
