import { type Page, type ReadOptions, readPage } from "../read/read-page.ts";

export async function readPageOffThread(
  bytes: Uint8Array,
  options: ReadOptions & { signal?: AbortSignal } = {},
): Promise<Page> {
  options.signal?.throwIfAborted();
  return readPage(bytes, options);
}
