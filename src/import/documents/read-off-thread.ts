import { isQuickToRead } from "../../read/format.ts";
import { checkSize, LIMITS } from "../../read/limits.ts";
import type { Page, ReadOptions } from "../../read/page.ts";
import { readWith } from "../../read/read-with.ts";
import type { OcrCache } from "./ocr-cache.ts";
import type { OcrAnswer, ReadNotice, ReadRequest } from "./read-worker.entry.ts";
import { cancelled, WorkerPool } from "./worker-pool.ts";

const readers = new WorkerPool("dist/read-worker.js");
const pagesWaiting = new Int32Array(new SharedArrayBuffer(4));

/**
 * `readPage` for a host that must stay responsive and alive: anything slow or risky is read in a worker thread, and the
 * pages of a scan on every core.
 */
export async function readPageOffThread(
  bytes: Uint8Array,
  { ocrCache, ...options }: ReadOptions & { ocrCache?: OcrCache } = {},
): Promise<Page> {
  const { signal, onProgress, ...plain } = options;
  if (signal?.aborted) throw cancelled();
  checkSize(bytes.length, LIMITS.packedBytes);
  if (isQuickToRead(bytes, options)) {
    let wantsFallback = false;
    const fallback = async (): Promise<string> => {
      wantsFallback = true;
      return "";
    };
    const page = await readWith(bytes, options, { fallback });
    if (!wantsFallback) return page;
  }
  let scanning: AbortController | undefined;
  const read = readers.run<Page, ReadNotice>({
    signal,
    request() {
      const copy = new Uint8Array(bytes);
      return [{ bytes: copy, options: plain, pagesWaiting } satisfies ReadRequest, [copy.buffer]];
    },
    async onNotice(notice, send) {
      if ("progress" in notice) return onProgress?.(notice.progress);
      scanning ??= new AbortController();
      Atomics.add(pagesWaiting, 0, 1);
      try {
        const { recognizeOffThread } = await import("./ocr-off-thread.ts");
        send({
          id: notice.id,
          recognition: await recognizeOffThread(notice.page, ocrCache, scanning.signal),
        } satisfies OcrAnswer);
      } finally {
        Atomics.sub(pagesWaiting, 0, 1);
      }
    },
  });
  // However the reading ends, no core goes on with its pages.
  return read.finally(() => scanning?.abort());
}
