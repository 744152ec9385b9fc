import type { Corkboard } from "../../board/corkboard.ts";
import { isForLibreOffice } from "../../read/format.ts";
import type { Page, ReadOptions } from "../../read/page.ts";
import { ocrCacheIn } from "./ocr-cache.ts";
import type { DocumentWorkers } from "./queue/through-workers.ts";
import { readPageOffThread } from "./read-off-thread.ts";

/** Reads a file of the user's, through LibreOffice if it has to. Without `workers`, it stays on this machine. */
export async function readDocument(
  board: Corkboard,
  bytes: Uint8Array,
  options: ReadOptions,
  workers?: DocumentWorkers,
): Promise<Page> {
  const read = (file: Uint8Array): Promise<Page> =>
    workers?.takes(file, options)
      ? workers.read(file, options)
      : readPageOffThread(file, { ...options, ocrCache: ocrCacheIn(board.settings.cacheDir) });
  try {
    return await read(bytes);
  } catch (error) {
    if (!isForLibreOffice(error)) throw error;
    const { convert, findLibreOffice } = await import("./libreoffice.ts");
    const program = findLibreOffice();
    if (!program) throw error;
    return read(await convert(program, bytes, options.url ?? "", options.signal));
  }
}
