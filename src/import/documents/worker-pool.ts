import { availableParallelism } from "node:os";
import { type Transferable, Worker } from "node:worker_threads";
import { packagePath } from "../../config/package.ts";
import { CorkboardError, codeOf, type ErrorCode, messageOf } from "../../errors.ts";
import { MIB, tooLarge } from "../../read/limits.ts";

/** An error loses its class and its code on the way between threads, so it travels as data. */
export type Reply<Result> = { result: Result } | { code: ErrorCode; message: string };

export interface Task<Notice> {
  /** Called when a worker is free, so that a waiting task holds no copy of its input. */
  request(): [message: unknown, transfer: Transferable[]];
  signal?: AbortSignal;
  /** Gets what the worker sends before its reply. The time limit stands still until it settles, and then starts anew. */
  onNotice?(notice: Notice, send: (message: unknown) => void): Promise<void> | void;
}

interface Job {
  task: Task<never>;
  resolve(result: never): void;
  reject(error: unknown): void;
  deadline: number;
  openNotices: number;
  hasLostWorker?: boolean;
}

const HEAP_MIB = 512;
/** V8 would take several times this in each thread, which adds up on a machine with many cores. */
const YOUNG_MIB = 12;
/** The heap limit does not count buffers, and Bun has none, so the process's growth is watched too. */
const GROWTH_MIB = 1536;
const TIME_LIMIT_S = 180;
const IDLE_MS = 10_000;

export const CORES: number = availableParallelism();

export const cancelled = (): CorkboardError => new CorkboardError("cancelled", "Reading was cancelled.");
const outOfMemory = (): CorkboardError => tooLarge(`Reading the document takes more than ${HEAP_MIB} MiB of memory`);

/**
 * A worker thread for each core, started when needed. A worker that passes a limit or is cancelled is ended. If one
 * dies, another gets its task, once.
 */
export class WorkerPool {
  private readonly file: string;
  private readonly waiting = new Set<Job>();
  /** Every live worker, with its job if it has one. */
  private readonly workers = new Map<Worker, Job | undefined>();
  /** One listener serves all the jobs that share a signal. */
  private readonly watched = new WeakSet<AbortSignal>();
  private timer: NodeJS.Timeout | undefined;
  private lastBusy = 0;
  private restingRss = 0;

  constructor(file: string) {
    this.file = file;
  }

  run<Result, Notice = never>(task: Task<Notice>): Promise<Result> {
    return new Promise((resolve, reject) => {
      const { signal } = task;
      if (signal?.aborted) throw cancelled();
      if (signal && !this.watched.has(signal)) {
        this.watched.add(signal);
        signal.addEventListener("abort", () => this.cancel(signal), { once: true });
      }
      this.waiting.add({ task, resolve, reject, deadline: 0, openNotices: 0 });
      this.startWaiting();
    });
  }

  private cancel(signal: AbortSignal): void {
    for (const job of this.waiting) if (job.task.signal === signal && this.waiting.delete(job)) job.reject(cancelled());
    for (const [worker, job] of this.workers) if (job?.task.signal === signal) this.stop(worker, cancelled());
  }

  private startWaiting(): void {
    for (const job of this.waiting) {
      const worker =
        [...this.workers].find(([, own]) => !own)?.[0] ?? (this.workers.size < CORES ? this.spawn() : undefined);
      if (!worker) return;
      this.waiting.delete(job);
      this.workers.set(worker, job);
      this.lastBusy = performance.now();
      job.deadline = this.lastBusy + TIME_LIMIT_S * 1000;
      worker.ref();
      try {
        worker.postMessage(...job.task.request());
      } catch (error) {
        this.stop(worker, error);
      }
    }
  }

  private spawn(): Worker {
    if (!this.timer) this.restingRss = process.memoryUsage.rss();
    this.timer ??= setInterval(() => this.watch(), 100).unref();
    // The host's flags, such as --input-type or --eval, are not for this file.
    const worker = new Worker(packagePath(this.file), {
      execArgv: [],
      resourceLimits: { maxOldGenerationSizeMb: HEAP_MIB, maxYoungGenerationSizeMb: YOUNG_MIB },
    });
    const fail = (cause: unknown): void => {
      const isOutOfMemory = codeOf(cause) === "ERR_WORKER_OUT_OF_MEMORY";
      const job = this.workers.get(worker);
      if (job && !job.hasLostWorker && !isOutOfMemory) {
        this.workers.set(worker, undefined);
        this.waiting.add({ ...job, openNotices: 0, hasLostWorker: true });
      }
      const stopped = new CorkboardError("unreadable", `The reader stopped: ${messageOf(cause)}`, { cause });
      this.stop(worker, isOutOfMemory ? outOfMemory() : stopped);
    };
    return worker
      .on("message", (message) => this.receive(worker, message))
      .on("error", fail)
      .on("exit", fail);
  }

  private async receive(worker: Worker, message: Reply<never> | { notice: never }): Promise<void> {
    const job = this.workers.get(worker);
    if (!job) return;
    if ("notice" in message) {
      job.openNotices++;
      try {
        await job.task.onNotice?.(message.notice, (answer) => worker.postMessage(answer));
      } catch (error) {
        if (this.workers.get(worker) === job) this.stop(worker, error);
      }
      job.openNotices--;
      job.deadline = performance.now() + TIME_LIMIT_S * 1000;
      return;
    }
    this.workers.set(worker, undefined);
    worker.unref();
    if ("result" in message) job.resolve(message.result);
    else job.reject(new CorkboardError(message.code, message.message));
    this.startWaiting();
  }

  private stop(worker: Worker, error?: unknown): void {
    this.workers.get(worker)?.reject(error);
    if (this.workers.delete(worker)) void worker.terminate();
    this.startWaiting();
  }

  private watch(): void {
    const now = performance.now();
    const busy = [...this.workers].flatMap(([worker, job]) => (job ? { worker, job } : []));
    if (busy.length > 0) this.lastBusy = now;
    if (now - this.lastBusy > IDLE_MS) {
      for (const worker of this.workers.keys()) this.stop(worker);
      clearInterval(this.timer);
      this.timer = undefined;
    }
    const working = busy.filter(({ job }) => job.openNotices === 0).sort((a, b) => a.job.deadline - b.job.deadline);
    const [oldest] = working;
    const rss = process.memoryUsage.rss();
    // Growth counts only while one task is at work: what the process gained before it started is not its doing.
    if (!oldest || oldest.job.deadline - TIME_LIMIT_S * 1000 > now - 200) this.restingRss = rss;
    else if (now > oldest.job.deadline)
      this.stop(oldest.worker, tooLarge(`Reading the document takes more than ${TIME_LIMIT_S} s`));
    else if (rss > this.restingRss + (GROWTH_MIB + HEAP_MIB * (busy.length - 1)) * MIB) {
      this.restingRss = rss;
      this.stop(oldest.worker, outOfMemory());
    }
  }
}

/** For a worker: the outcome of its work, as a reply. */
export async function replyOf<Result>(work: Promise<Result>): Promise<Reply<Result>> {
  try {
    return { result: await work };
  } catch (error) {
    if (error instanceof CorkboardError) return { code: error.code, message: error.message };
    return { code: "unreadable", message: `The document could not be read: ${messageOf(error)}` };
  }
}
