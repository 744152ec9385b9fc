import { createHash } from "node:crypto";
import { parentPort, type Transferable } from "node:worker_threads";
import type { Recognition } from "../../ocr/recognize.ts";
import type { Progress } from "../../progress.ts";
import type { OcrService, ScanOptions } from "../../read/layout/scanned-page.ts";
import { type ReadOptions, readPage } from "../../read/read-page.ts";
import type { OcrRequest } from "./ocr-off-thread.ts";
import { CORES, replyOf } from "./worker-pool.ts";

export interface ReadRequest {
  bytes: Uint8Array;
  options: ReadOptions;
  /** One number: the pages that all the readers together have waiting for OCR. */
  pagesWaiting: Int32Array;
}

/** What a reader sends while it works. */
export type ReadNotice = { progress: Progress } | { id: number; page: OcrRequest };

export interface OcrAnswer {
  id: number;
  recognition: Recognition;
}

const asked = new Map<number, (recognition: Recognition) => void>();
let nextId = 0;

function notify(notice: ReadNotice, transfer: Transferable[] = []): void {
  parentPort?.postMessage({ notice }, transfer);
}

function ocrService(pagesWaiting: Int32Array): OcrService {
  return {
    // One more than the cores, so that a page is ready when one comes free.
    isFull: () => Math.max(asked.size, Atomics.load(pagesWaiting, 0)) > CORES,
    recognize(raster, languages) {
      const id = nextId++;
      const hash = createHash("sha256").update(raster.pixels).digest("hex");
      notify({ id, page: { raster, hash, languages } }, [raster.pixels.buffer as ArrayBuffer]);
      return new Promise((resolve) => asked.set(id, resolve));
    },
  };
}

parentPort?.on("message", async (message: ReadRequest | OcrAnswer) => {
  if ("id" in message) {
    asked.get(message.id)?.(message.recognition);
    asked.delete(message.id);
    return;
  }
  const options: ScanOptions = {
    ...message.options,
    onProgress: (progress) => notify({ progress }),
    ocr: ocrService(message.pagesWaiting),
  };
  parentPort?.postMessage(await replyOf(readPage(message.bytes, options)));
});
