import { createInflate } from "node:zlib";
import { LIMITS, MIB, tooLarge } from "../limits.ts";

/** A smaller stream stays far under the limit even at maximum compression. */
const MIN_CHECKED_BYTES = 8 * 1024;

/**
 * PDFium unpacks a stream whole, outside the heap and with no limit, so the big ones are measured first.
 * Pictures are passed over: they are large by nature, and PDFium draws them a line at a time.
 */
export async function refuseBomb(bytes: Uint8Array): Promise<void> {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  let left = LIMITS.pdfUnpackedBytes;
  for (let at = file.indexOf("stream"); at >= 0; ) {
    const start = at + (file[at + 6] === 13 ? 8 : 7);
    const end = file.indexOf("endstream", start);
    const packed = file.subarray(start, end < 0 ? undefined : end);
    const dictionary =
      file
        .toString("latin1", Math.max(0, at - 1000), at)
        .split(" obj")
        .at(-1) ?? "";
    const layers = dictionary.match(/\/Fl(?:ateDecode)?\b/g)?.length ?? 0;
    if (
      layers > 0 &&
      (layers > 1 || packed.length > MIN_CHECKED_BYTES) &&
      !/\/Image\b(?![BCI])|\/EmbeddedFile/.test(dictionary)
    ) {
      const size = await unpackedSize(packed, layers, LIMITS.unpackedBytes);
      left -= size;
      if (size > LIMITS.unpackedBytes)
        throw tooLarge(`One part of the PDF unpacks to more than ${LIMITS.unpackedBytes / MIB} MiB`);
      if (left < 0) throw tooLarge(`The PDF unpacks to more than ${LIMITS.pdfUnpackedBytes / MIB} MiB`);
    }
    at = end < 0 ? -1 : file.indexOf("stream", end + 9);
  }
}

/** Counts no further than just past `most`. */
async function unpackedSize(packed: Buffer, layers: number, most: number): Promise<number> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of createInflate({ chunkSize: 256 * 1024 }).end(packed) as AsyncIterable<Buffer>) {
      size += chunk.length;
      if (size > most) return size;
      if (layers > 1) chunks.push(chunk);
    }
  } catch {
    // PDFium handles a damaged or encrypted stream.
  }
  return chunks.length > 0 ? unpackedSize(Buffer.concat(chunks), layers - 1, most) : size;
}
