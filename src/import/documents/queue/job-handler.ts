import { hostname } from "node:os";
import { callerOf } from "../../../net/queue/caller.ts";
import { unpack } from "../../../net/queue/protocol.ts";
import { HEARTBEAT_MS } from "../../../net/queue/worker-registry.ts";
import type { Redis } from "../../../net/redis.ts";
import { readPageOffThread } from "../read-off-thread.ts";
import { replyOf } from "../worker-pool.ts";
import { type DocumentJob, KnownPages } from "./document-job.ts";

/**
 * The worker's side: reads a document, sends back each page that OCR reads and then the whole, and keeps nothing. Gives
 * a line for the log, unless the call has ended.
 */
export async function readDocumentJob(redis: Redis, job: DocumentJob): Promise<string | undefined> {
  const caller = callerOf(redis, job);
  const packed = (await caller.isAlive()) && (await caller.input());
  if (!packed) return undefined;
  caller.step({});
  const input = unpack(KnownPages, packed);
  if (!input) throw new Error("A document arrived damaged.");
  const stop = new AbortController();
  const stopIfEnded = async (): Promise<void> => {
    if (!(await caller.isAlive().catch(() => true))) stop.abort();
  };
  const watch = setInterval(stopIfEnded, HEARTBEAT_MS);
  const { url, contentType, ocrLanguages } = job;
  const reply = await replyOf(
    readPageOffThread(input.bytes, {
      ...{ url, contentType, ocrLanguages, signal: stop.signal },
      onProgress: (progress) => caller.step({ progress }),
      ocrCache: {
        get: (key) => input.head[key],
        set: (key, recognition) => caller.step({ scanned: { key, recognition } }),
      },
    }),
  );
  clearInterval(watch);
  if (stop.signal.aborted) return undefined;
  if ("result" in reply) {
    await caller.answer({ result: { ...reply.result, markdown: "", links: [] } });
    return `ok: ${url}`;
  }
  const isOwnSetting = /\bOCR\b.*\b(?:language|engine)|one OCR engine/.test(reply.message);
  await caller.answer(isOwnSetting ? { ...reply, message: `On the worker ${hostname()}: ${reply.message}` } : reply);
  return `failed: ${url} ${reply.message}`;
}
