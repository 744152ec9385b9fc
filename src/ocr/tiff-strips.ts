import { inflateSync } from "node:zlib";
import { greyOf, type Raster } from "./raster.ts";
import { type Directory, TAG } from "./tiff.ts";

const [OLD_JPEG, JPEG] = [6, 7];
const DEFLATE = [8, 32946];
const [WHITE_IS_ZERO, RGB] = [0, 2];

/** JPEG and Deflate, which colour scanners use and the TIFF reader in our Leptonica lacks. */
export function needsOwnDecoding({ values }: Directory): boolean {
  return [OLD_JPEG, JPEG, ...DEFLATE].includes(values(TAG.compression)[0] ?? 1);
}

/** Gives nothing for a layout that scanners do not write, such as tiles. */
export async function decodeStrips(
  bytes: Uint8Array,
  directory: Directory,
  decodeJpeg: (bytes: Uint8Array) => Promise<Raster>,
): Promise<Raster | undefined> {
  const { values } = directory;
  const [width = 0, height = 0, compression, jpegFile] = [TAG.width, TAG.height, TAG.compression, TAG.jpegFile].map(
    (tag) => values(tag)[0],
  );
  if (compression === OLD_JPEG) return jpegFile ? decodeJpeg(bytes.subarray(jpegFile)) : undefined;
  const sizes = values(TAG.stripSizes);
  // Every strip is a JPEG file that lacks the tables which they share.
  const tables = Buffer.from(values(TAG.jpegTables).slice(0, -2));
  const pixels = new Uint8Array(width * height);
  let filled = 0;
  for (const [index, offset] of values(TAG.strips).entries()) {
    const strip = bytes.subarray(offset, offset + (sizes[index] ?? 0));
    const part =
      compression === JPEG
        ? await decodeJpeg(Buffer.concat([tables, strip.subarray(tables.length > 0 ? 2 : 0)]))
        : inflated(strip, directory, width, height);
    if (part?.width !== width || filled === pixels.length) break;
    pixels.set(part.pixels.subarray(0, pixels.length - filled), filled);
    filled = Math.min(pixels.length, filled + part.pixels.length);
  }
  return filled === pixels.length ? { width, height, pixels } : undefined;
}

function inflated(strip: Uint8Array, { values }: Directory, width: number, mostRows: number): Raster | undefined {
  const [bits = 1, samples = 1, colours = 0, planes = 1, predictor] = [
    TAG.bits,
    TAG.samples,
    TAG.colours,
    TAG.planes,
    TAG.predictor,
  ].map((tag) => values(tag)[0]);
  if ((bits !== 8 && bits * samples !== 1) || samples > 4 || colours > RGB || planes !== 1) return undefined;
  const stride = Math.ceil((width * bits * samples) / 8);
  const data = inflateSync(strip, { maxOutputLength: stride * mostRows });
  const height = Math.floor(data.length / stride);
  const pixels = new Uint8Array(width * height);
  for (let y = 0; y < height; y++) {
    const row = data.subarray(y * stride, (y + 1) * stride);
    const sample = (at: number): number => row[at] ?? 0;
    if (predictor === 2) for (let at = samples; at < stride; at++) row[at] = sample(at) + sample(at - samples);
    for (let x = 0, at = 0; x < width; x++, at += samples) {
      const own = bits === 1 ? ((sample(x >> 3) >> (7 - (x & 7))) & 1) * 255 : sample(at);
      const grey =
        colours === RGB ? greyOf(own, sample(at + 1), sample(at + 2), samples === 4 ? sample(at + 3) : 255) : own;
      pixels[y * width + x] = colours === WHITE_IS_ZERO ? 255 - grey : grey;
    }
  }
  return { width, height, pixels };
}
