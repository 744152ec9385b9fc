import type { LongCallOptions, Progress } from "../../progress.ts";
import type { Origin } from "./entry.ts";

/** Counts documents as they are finished, and the pages of those that are under way. */
export class FileProgress {
  private readonly step: string;
  private readonly onProgress: LongCallOptions["onProgress"];
  /** The share that has been read of each long document. */
  private readonly shares = new Map<object, number>();
  private started = 0;
  private done = 0;
  private total = 0;

  constructor(step: string, { onProgress }: LongCallOptions) {
    this.step = step;
    this.onProgress = onProgress;
  }

  /** `toCome` is how many documents are expected after this one. */
  start(toCome: number): void {
    this.total = ++this.started + toCome;
    if (this.started === 1) this.say();
  }

  noMoreCome(): void {
    this.total = this.started;
  }

  pagesRead(document: object, pages: Progress, { name, isPrivate }: Origin): void {
    if (this.total === 1) {
      this.onProgress?.(pages);
      return;
    }
    this.shares.set(document, Math.max(this.shares.get(document) ?? 0, pages.done / (pages.total ?? Infinity)));
    this.say(`${pages.step} ${pages.done}/${pages.total} ${isPrivate ? "" : name}`.trim());
  }

  finish(document: object, { name, isPrivate }: Origin): void {
    this.shares.delete(document);
    this.done++;
    this.say(isPrivate ? "" : name);
  }

  say(message?: string): void {
    const { step, done, total } = this;
    if (!this.onProgress) return;
    const partlyDone = [...this.shares.values()].reduce((sum, share) => sum + share, 0);
    this.onProgress({ step, done, total, message, ...(partlyDone > 0 && { partlyDone }) });
  }
}
