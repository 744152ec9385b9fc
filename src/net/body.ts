import { pipeline, Readable, type Transform } from "node:stream";
import * as zlib from "node:zlib";
import { CorkboardError } from "../errors.ts";

const MOST_ENCODINGS = 3;

function decoderFor(encoding: string, firstByte: number): Transform | undefined {
  if (encoding === "br") return zlib.createBrotliDecompress();
  if (encoding === "zstd") {
    if (typeof zlib.createZstdDecompress === "function") return zlib.createZstdDecompress();
    throw new CorkboardError("unreadable", "The reply is packed with zstd, which this version of Node cannot unpack.");
  }
  // Some servers leave off the gzip trailer, and browsers let them. A cut connection is caught by HTTP's own framing.
  const lenient = { finishFlush: zlib.constants.Z_SYNC_FLUSH };
  if (/^(x-)?gzip$/.test(encoding)) return firstByte === 0x1f ? zlib.createGunzip(lenient) : undefined;
  if (encoding !== "deflate") return undefined;
  return (firstByte & 0x0f) === 8 ? zlib.createInflate(lenient) : zlib.createInflateRaw(lenient);
}

async function* decodedOnce(source: AsyncIterable<Uint8Array>, encoding: string): AsyncGenerator<Uint8Array> {
  const chunks = source[Symbol.asyncIterator]();
  const first = await chunks.next();
  if (first.done) return;
  const whole = (async function* (): AsyncGenerator<Uint8Array> {
    yield first.value;
    yield* { [Symbol.asyncIterator]: () => chunks };
  })();
  const decoder = decoderFor(encoding, first.value[0] ?? 0);
  yield* decoder ? pipeline(Readable.from(whole), decoder, () => {}) : whole;
}

/** A body without its Content-Encoding, unpacked only as fast as it is read. */
export async function* decoded(
  body: AsyncIterable<Uint8Array>,
  contentEncoding: string | null,
): AsyncGenerator<Uint8Array> {
  const encodings = contentEncoding?.toLowerCase().match(/[\w-]+/g) ?? [];
  if (encodings.length > MOST_ENCODINGS) {
    throw new CorkboardError("unreadable", `The reply is packed more than ${MOST_ENCODINGS} times over.`);
  }
  yield* encodings.reduceRight(decodedOnce, body);
}

export function tooLarge(maxBytes: number): CorkboardError {
  const limit = maxBytes < 2 ** 20 ? `${maxBytes} bytes` : `${Math.round(maxBytes / 2 ** 20)} MiB`;
  return new CorkboardError("too_large", `The reply is larger than the limit of ${limit}.`);
}

export async function collect(body: AsyncIterable<Uint8Array>, maxBytes: number): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of body) {
    size += chunk.length;
    if (size > maxBytes) throw tooLarge(maxBytes);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
