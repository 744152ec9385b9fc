import { setMaxListeners } from "node:events";
import { setTimeout as delay, setImmediate as nextTurn } from "node:timers/promises";
import { z } from "zod";
import type { Corkboard } from "../../board/corkboard.ts";
import { hasText, recordPlace, urlOfPlace } from "../../board/files/origins.ts";
import { clearLeftOut, clearProblem, recordProblem } from "../../board/files/problems.ts";
import { recordRereading } from "../../board/files/rereading.ts";
import { storeInBatch, storeSource } from "../../board/fodder.ts";
import { logRun } from "../../board/runs.ts";
import { MIB } from "../../read/limits.ts";
import type { ReadOptions } from "../../read/page.ts";
import type { Problem, Unpacked } from "./entry.ts";
import { FileProgress } from "./file-progress.ts";
import { FileUrls } from "./file-urls.ts";
import { MailClaims } from "./mail-claims.ts";
import { DocumentWorkers } from "./queue/through-workers.ts";
import { FileReader, type KnownFields, type OnPages, type ReadFile } from "./read-files.ts";

export const IngestResult = z.object({
  sources: z.array(
    z.object({
      fodderId: z.string(),
      url: z.string(),
      title: z.string(),
      isNew: z.boolean().describe("False when the board already had this text."),
      warnings: z.array(z.string()),
    }),
  ),
  failed: z.array(z.object({ path: z.string(), reason: z.string() })),
  skipped: z.array(z.object({ path: z.string(), reason: z.string() })),
  notes: z.array(z.string()).describe("What the headers of mail gave."),
  cancelled: z.boolean(),
});
export type IngestResult = z.infer<typeof IngestResult>;

export interface FileToStore {
  file: Problem | Unpacked;
  known?: KnownFields;
  /** How many more are expected after it. */
  toCome: number;
}

interface Read {
  bytes: number;
  outcomes?: (ReadFile | Problem)[];
  done: Promise<void>;
}

/** Enough to keep every core busy behind one slow file, and to make a transaction worth its cost. */
const AHEAD = { files: 1024, bytes: 64 * MIB, bytesWithWorkers: 256 * MIB };
/** Short transactions let other processes write, and pi's interface draw. A kill loses no more than one. */
const TURN_MS = 200;

/** Reads many files at once, and stores them in their order, many to a transaction. */
export class FileStore {
  private readonly result: IngestResult = { sources: [], failed: [], skipped: [], notes: [], cancelled: false };
  private readonly board: Corkboard;
  private readonly options: ReadOptions & { targetNodeIds?: string[] };
  private readonly urls: FileUrls;
  private readonly reader: FileReader;
  private readonly claims: MailClaims;
  private readonly progress: FileProgress;
  private readonly workers: DocumentWorkers | undefined;
  /** Stops the reads that are under way if storing fails, or the workers are gone. */
  private readonly stop = new AbortController();
  private readonly signal: AbortSignal;
  private readonly reads: Read[] = [];
  private readonly entered = new Set<string>();
  private readonly privatePlaces = new Set<string>();
  private bytesAhead = 0;
  private lastTurn = performance.now();

  constructor(board: Corkboard, step: "ingest" | "reread", options: FileStore["options"]) {
    const { password, ocrLanguages } = options;
    const signal = AbortSignal.any([this.stop.signal, ...(options.signal ? [options.signal] : [])]);
    setMaxListeners(0, signal);
    this.board = board;
    this.options = options;
    this.urls = new FileUrls(board);
    this.signal = signal;
    this.progress = new FileProgress(step, options);
    const redisUrl = board.settings.queue.redis_url;
    const onTrouble = (message: string): void => this.progress.say(message);
    const onFailure = (error: unknown): void => this.stop.abort(error);
    if (redisUrl) this.workers = new DocumentWorkers(board.settings, { redisUrl, signal, onTrouble, onFailure });
    this.reader = new FileReader(board, this.urls, { password, ocrLanguages, signal }, this.workers);
    this.claims = new MailClaims(board);
  }

  async storeAll(files: AsyncIterable<FileToStore>): Promise<IngestResult> {
    const { signal } = this.options;
    try {
      for await (const file of files) {
        if (this.signal.aborted) break;
        this.start(file);
        if (this.isFull || performance.now() - this.lastTurn > TURN_MS) await this.catchUp();
      }
      if (!this.signal.aborted) this.progress.noMoreCome();
      while (this.reads.length > 0) {
        await this.reads[0]?.done;
        await this.catchUp();
      }
      if (!signal?.aborted) this.stop.signal.throwIfAborted();
    } finally {
      this.stop.abort();
      await this.workers?.close();
    }
    return { ...this.result, notes: this.claims.notes, cancelled: signal?.aborted ?? false };
  }

  private get isFull(): boolean {
    return this.reads.length >= AHEAD.files || this.bytesAhead > (this.workers ? AHEAD.bytesWithWorkers : AHEAD.bytes);
  }

  private start({ file, known, toCome }: FileToStore): void {
    this.progress.start(toCome);
    const onPages: OnPages = (pages, origin) => this.progress.pagesRead(file, pages, origin);
    const outcomes = "state" in file ? Promise.resolve([file]) : this.reader.read(file, onPages, known);
    const done = outcomes
      .then((all) => {
        read.outcomes = all;
        const [first] = all;
        if (first && !this.signal.aborted) this.progress.finish(file, "state" in first ? first : first.origin);
      })
      // The caller's own callback has thrown.
      .catch((error: unknown) => this.stop.abort(error));
    const read: Read = { bytes: "state" in file ? 0 : file.bytes.length, done };
    this.reads.push(read);
    this.bytesAhead += read.bytes;
  }

  /** Stores what has been read, and waits until there is room to read more. */
  private async catchUp(): Promise<void> {
    do {
      // Waiting for a few reads, and not only the first, fills the transaction.
      const few = Promise.all(this.reads.slice(0, AHEAD.files / 2).map(({ done }) => done));
      if (this.isFull) await Promise.all([this.reads[0]?.done, Promise.race([few, delay(TURN_MS, 0, { ref: false })])]);
      await nextTurn();
      if (this.reads[0]?.outcomes) storeInBatch(this.board, () => this.storeForOneTurn());
    } while (this.isFull);
    this.lastTurn = performance.now();
  }

  private storeForOneTurn(): void {
    for (const deadline = performance.now() + TURN_MS; this.reads[0]?.outcomes && performance.now() < deadline; ) {
      const { outcomes = [], bytes = 0 } = this.reads.shift() ?? {};
      this.bytesAhead -= bytes;
      for (const outcome of outcomes) {
        this.enter(("state" in outcome ? outcome : outcome.origin).given);
        if (!("state" in outcome)) this.store(outcome);
        else if (!this.signal.aborted) this.report(outcome);
      }
    }
  }

  private enter(given: string): void {
    if (this.entered.size === this.entered.add(given).size) return;
    for (const place of clearLeftOut(this.board, given)) this.privatePlaces.add(place);
  }

  private report(found: Problem): void {
    const problem = { ...found, isPrivate: found.isPrivate || this.privatePlaces.has(found.place) };
    const { name: path, state, reason, isPrivate } = problem;
    this.result[state].push({ path, reason });
    if (!problem.isMissing) recordProblem(this.board, problem, problem);
    const detail = isPrivate ? undefined : { path };
    logRun(this.board, { step: "scrape", action: "ingest", status: "refused", error: reason, detail });
  }

  private store({ origin, source, warnings, envelope, earlier, takenUrl }: ReadFile): void {
    const { board } = this;
    const { title = "", text, publishedAt } = source;
    // The same document, saved in another encoding or with other line ends, is no second source.
    const isCopy = takenUrl && !urlOfPlace(board, origin.place) && hasText(board, takenUrl, text);
    const url = isCopy ? takenUrl : source.url;
    const { fodderId, isNew } = storeSource(board, { ...source, url, targetNodeIds: this.options.targetNodeIds });
    this.urls.release(source.url);
    if (earlier) recordRereading(board, fodderId, earlier);
    if (!origin.isStored && url.startsWith("file:")) recordPlace(board, fodderId, origin.place);
    if (warnings.length === 0) clearProblem(board, origin.place);
    else recordProblem(board, origin, { state: "doubtful", reason: warnings.join("\n"), fodderId });
    if (envelope) this.claims.add(fodderId, { text, date: publishedAt, envelope });
    this.result.sources.push({ fodderId, isNew, url, title, warnings });
  }
}
