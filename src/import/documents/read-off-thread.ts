import { Worker } from "node:worker_threads";
import pLimit from "p-limit";
import { packagePath } from "../../config/package.ts";
import { CorkboardError, codeOf, messageOf } from "../../errors.ts";
import { isPdf, textFormat } from "../../read/format.ts";
import { checkSize, LIMITS, MIB, tooLarge } from "../../read/limits.ts";
import type { Page, ReadOptions } from "../../read/page.ts";
import { readWith } from "../../read/read-with.ts";
import { isZip } from "../../read/zip.ts";
import type { ReadReply, ReadRequest } from "./read-worker.entry.ts";

/** Up to this size, reading takes less time than a frame or two of the interface. */
const INLINE_BYTES = 256 * 1024;
const INLINE_MARKDOWN_BYTES = 8 * 1024;
const HEAP_MIB = 512;
/** The heap limit does not count buffers, and Bun has none, so the process's growth is watched too. */
const GROWTH_MIB = 1536;
const TIME_LIMIT_S = 180;
const IDLE_MS = 10_000;

const limitWorkers = pLimit(2);
const idle = new Map<Worker, NodeJS.Timeout>();

/** `readPage` for a host that must stay responsive and alive: anything slow or risky is read in a worker thread. */
export async function readPageOffThread(
  bytes: Uint8Array,
  options: ReadOptions & { signal?: AbortSignal } = {},
): Promise<Page> {
  const { url, contentType, signal } = options;
  if (signal?.aborted) throw cancelled();
  checkSize(bytes.length, LIMITS.packedBytes);
  if (canReadInline(bytes, options)) {
    let wantsFallback = false;
    const fallback = async (): Promise<string> => {
      wantsFallback = true;
      return "";
    };
    const page = await readWith(bytes, options, { fallback });
    if (!wantsFallback) return page;
  }
  return new Promise((resolve, reject) => {
    // Cancelling must also work while the read is still queued.
    const cancel = (): void => reject(cancelled());
    signal?.addEventListener("abort", cancel);
    limitWorkers(() => readInWorker({ bytes, options: { url, contentType } }, signal))
      .then(resolve, reject)
      .finally(() => signal?.removeEventListener("abort", cancel));
  });
}

function canReadInline(bytes: Uint8Array, options: ReadOptions): boolean {
  if (bytes.length > INLINE_BYTES || isZip(bytes) || isPdf(bytes)) return false;
  return (
    bytes.length <= INLINE_MARKDOWN_BYTES ||
    textFormat(new TextDecoder().decode(bytes.subarray(0, 2048)), options) !== "markdown"
  );
}

function cancelled(): CorkboardError {
  return new CorkboardError("cancelled", "Reading was cancelled.");
}

async function readInWorker(request: ReadRequest, signal: AbortSignal | undefined): Promise<Page> {
  if (signal?.aborted) throw cancelled();
  const worker = takeWorker();
  const reply = await ask(worker, request, signal).catch(async (error: unknown) => {
    await worker.terminate();
    throw error;
  });
  worker.unref();
  idle.set(worker, setTimeout(() => stopWorker(worker), IDLE_MS).unref());
  if ("page" in reply) return reply.page;
  throw new CorkboardError(reply.code, reply.message);
}

function takeWorker(): Worker {
  for (const [worker, timer] of idle) {
    clearTimeout(timer);
    idle.delete(worker);
    worker.ref();
    return worker;
  }
  const worker = new Worker(packagePath("dist/read-worker.js"), {
    // The host's flags, such as --input-type or --eval, are not for this file.
    execArgv: [],
    resourceLimits: { maxOldGenerationSizeMb: HEAP_MIB },
  });
  // An error event with no listener would crash the host process.
  return worker.on("error", () => stopWorker(worker));
}

function stopWorker(worker: Worker): void {
  idle.delete(worker);
  void worker.terminate();
}

function ask(worker: Worker, { bytes, options }: ReadRequest, signal: AbortSignal | undefined): Promise<ReadReply> {
  const outOfMemory = (): CorkboardError => tooLarge(`Reading the document takes more than ${HEAP_MIB} MiB of memory`);
  const deadline = performance.now() + TIME_LIMIT_S * 1000;
  const maxRss = process.memoryUsage.rss() + GROWTH_MIB * MIB;
  let stopListening = (): void => {};
  return new Promise<ReadReply>((resolve, reject) => {
    const cancel = (): void => reject(cancelled());
    const fail = (cause: unknown): void => {
      const stopped = new CorkboardError("unreadable", `The reader stopped: ${messageOf(cause)}`, { cause });
      reject(codeOf(cause) === "ERR_WORKER_OUT_OF_MEMORY" ? outOfMemory() : stopped);
    };
    const watch = setInterval(() => {
      if (process.memoryUsage.rss() > maxRss) reject(outOfMemory());
      if (performance.now() > deadline) reject(tooLarge(`Reading the document takes more than ${TIME_LIMIT_S} s`));
    }, 100);
    worker.on("message", resolve).on("error", fail).on("exit", fail);
    signal?.addEventListener("abort", cancel);
    stopListening = () => {
      clearInterval(watch);
      worker.off("message", resolve).off("error", fail).off("exit", fail);
      signal?.removeEventListener("abort", cancel);
    };
    const copy = new Uint8Array(bytes);
    worker.postMessage({ bytes: copy, options } satisfies ReadRequest, [copy.buffer]);
  }).finally(() => stopListening());
}
