import type { Corkboard } from "../../board/corkboard.ts";
import { isForLibreOffice } from "../../read/format.ts";
import type { Page, ReadOptions } from "../../read/page.ts";
import { readPageOffThread } from "./read-off-thread.ts";

/** Reads a file of the user's, through LibreOffice if it has to. */
export async function readDocument(board: Corkboard, bytes: Uint8Array, given: ReadOptions): Promise<Page> {
  const options = { ...given, cacheDir: board.settings.cacheDir };
  try {
    return await readPageOffThread(bytes, options);
  } catch (error) {
    if (!isForLibreOffice(error)) throw error;
    const { convert, findLibreOffice } = await import("./libreoffice.ts");
    const program = findLibreOffice();
    if (!program) throw error;
    return readPageOffThread(await convert(program, bytes, options.url ?? "", options.signal), options);
  }
}
