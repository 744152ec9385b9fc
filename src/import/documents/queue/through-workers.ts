import { join } from "node:path";
import { z } from "zod";
import { openCache } from "../../../config/cache.ts";
import type { Settings } from "../../../config/settings.ts";
import { CorkboardError } from "../../../errors.ts";
import { Coordinator } from "../../../net/queue/coordinator.ts";
import { type Answer, MAX_LOSSES } from "../../../net/queue/jobs.ts";
import { pack } from "../../../net/queue/protocol.ts";
import { formatOf, isQuickToRead } from "../../../read/format.ts";
import type { Page, ReadOptions } from "../../../read/page.ts";
import { sha256 } from "../../../text/hash.ts";
import { isWebUrl } from "../../../text/url.ts";
import { ocrCacheIn } from "../ocr-cache.ts";
import { DOCUMENT_QUEUE, DocumentOutcome, DocumentStep } from "./document-job.ts";

const WORDS = { command: "ingest", verb: "read", kept: "What was read is kept." };

interface Call {
  redisUrl: string;
  signal: AbortSignal;
  /** Says what the call is waiting for. */
  onTrouble(message: string): void;
  /** Redis or every worker is gone for good, which is no fault of any one file. */
  onFailure(error: unknown): void;
}

function pageIn(answer: Answer): Page {
  if (!answer) {
    throw new CorkboardError(
      "unreadable",
      `${MAX_LOSSES} times a worker began on it and gave no answer. See their logs.`,
    );
  }
  const outcome = DocumentOutcome.safeParse(answer.outcome).data;
  if (!outcome) throw new CorkboardError("unreadable", "A worker's answer was malformed.");
  if ("result" in outcome) return outcome.result;
  throw new CorkboardError(outcome.code, outcome.message);
}

/** One call's reading on workers. It connects when the first document is sent. */
export class DocumentWorkers {
  readonly #settings: Settings;
  readonly #call: Call;
  #coordinator: Promise<Coordinator> | undefined;

  constructor(settings: Settings, call: Call) {
    this.#settings = settings;
    this.#call = call;
  }

  /** Whether a document can be sent, and is worth it. */
  takes(bytes: Uint8Array, options: ReadOptions): boolean {
    // A password never enters Redis, nor does an address, which may hold a token.
    if (options.password || isWebUrl(options.url ?? "")) return false;
    // A message is opened here, and its attachments go one by one.
    return !isQuickToRead(bytes, options) && !["mail", "compound"].includes(formatOf(bytes, options));
  }

  /** Each page that OCR reads is kept here at once, and goes with the document if that has to be sent again. */
  async read(bytes: Uint8Array, { url, contentType, ocrLanguages, onProgress }: ReadOptions): Promise<Page> {
    const { cacheDir, queue } = this.#settings;
    const pages = ocrCacheIn(cacheDir);
    const keysByDocument = openCache(join(cacheDir, "scans"), z.array(z.string()));
    const hash = sha256(bytes);
    const keys = new Set(keysByDocument.get(hash));
    const onStep = (given: unknown): void => {
      const { progress, scanned } = DocumentStep.safeParse(given).data ?? {};
      if (progress) onProgress?.(progress);
      if (!scanned) return;
      pages.set(scanned.key, scanned.recognition);
      keysByDocument.set(hash, [...keys.add(scanned.key)]);
    };
    const input = (): Buffer => pack(Object.fromEntries([...keys].map((key) => [key, pages.get(key)])), bytes);
    this.#coordinator ??= Coordinator.open({
      ...this.#call,
      queueName: DOCUMENT_QUEUE,
      words: WORDS,
      waitS: queue.wait_s,
    });
    const answer = await this.#coordinator
      .then((coordinator) => coordinator.ask({ fields: { url, contentType, ocrLanguages }, input, onStep }))
      .catch((error: unknown) => {
        this.#call.onFailure(error);
        throw error;
      });
    return pageIn(answer);
  }

  async close(): Promise<void> {
    await (await this.#coordinator?.catch(() => undefined))?.close();
  }
}
