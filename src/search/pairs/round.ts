import pLimit from "p-limit";
import { Budget } from "../../board/budget.ts";
import type { Corkboard } from "../../board/corkboard.ts";
import { releaseLease, takeLease } from "../../board/leases.ts";
import { nodeById } from "../../board/node-list.ts";
import type { Node } from "../../board/records.ts";
import { logRun } from "../../board/runs.ts";
import { recordSearchFailure, searchedAt } from "../../board/search/searched.ts";
import { isSearchOpen, nodeIdsOf, type SearchTarget, targetKey } from "../../board/search/target.ts";
import { codeOf, messageOf } from "../../errors.ts";
import type { LongCallOptions } from "../../progress.ts";
import type { SearchOptions } from "../options.ts";
import type { DoneSearch, SearchPairsResult } from "./result.ts";
import { searchOwnSources, searchTheWeb } from "./search-one.ts";

const SEARCHES_AT_ONCE = 4;
// A provider may refuse one query. This many in a row means that nobody can search.
const FAILURES_BEFORE_STOPPING = 5;

const PRIVATE_REASON = "A private node is never sent to a search provider.";

export interface RoundOptions extends LongCallOptions {
  local: boolean;
  search: SearchOptions;
  maxUsd?: number;
  includePrivate?: boolean;
}

/** The nodes of a search as they are now, unless one has been merged away or removed. */
export function nodesOf(board: Corkboard, subject: SearchTarget): Node[] | undefined {
  const nodeIds = nodeIdsOf(subject);
  const nodes = nodeIds.flatMap((nodeId) => nodeById(board, nodeId) ?? []);
  return nodeIds.every((nodeId, index) => nodes[index]?.nodeId === nodeId) ? nodes : undefined;
}

/** The searches of one call, and what came of them. */
export class Round {
  readonly outcome: Pick<SearchPairsResult, "searches" | "failed" | "skipped" | "stopped"> = {
    searches: [],
    failed: [],
    skipped: [],
  };
  readonly budget: Budget;
  /** Whether another call has the search for some single node in hand. */
  nodesInOtherHands = false;
  readonly #board: Corkboard;
  readonly #options: RoundOptions;
  readonly #seen = new Set<string>();
  #failuresInARow = 0;

  constructor(board: Corkboard, options: RoundOptions) {
    this.#board = board;
    this.#options = options;
    this.budget = new Budget(board, options.maxUsd);
  }

  get tried(): number {
    return this.outcome.searches.length + this.outcome.failed.length;
  }

  hasSeen(subject: SearchTarget): boolean {
    return this.#seen.has(targetKey(subject));
  }

  isOver(): boolean {
    if (this.#options.signal?.aborted) {
      this.outcome.stopped ??= { code: "cancelled", message: "Cancelled. What was finished is kept." };
    }
    return this.outcome.stopped !== undefined;
  }

  /** Makes these searches. With `evenIfClosed`, also those that were answered or searched before this call. */
  async search(subjects: SearchTarget[], { evenIfClosed = false } = {}): Promise<void> {
    const total = this.tried + subjects.length;
    const limit = pLimit(SEARCHES_AT_ONCE);
    const faults: unknown[] = [];
    const searches = subjects.map((subject) => {
      this.#seen.add(targetKey(subject));
      const before = searchedAt(this.#board, subject);
      const isWanted = (): boolean => {
        return searchedAt(this.#board, subject) === before && (evenIfClosed || isSearchOpen(this.#board, subject));
      };
      return limit(async () => {
        if (faults.length > 0 || this.isOver()) return;
        await this.#searchUnderLease(subject, isWanted).catch((fault) => faults.push(fault));
        this.#options.onProgress?.({ step: "search", done: this.tried, total });
      });
    });
    // Searches in flight are paid for, so they end and are stored before any fault is thrown.
    await Promise.all(searches);
    if (faults.length > 0) throw faults[0];
  }

  async #searchUnderLease(subject: SearchTarget, isWanted: () => boolean): Promise<void> {
    const lease = `search:${targetKey(subject)}`;
    if (!takeLease(this.#board, lease)) {
      this.nodesInOtherHands ||= subject.b === "";
      this.outcome.skipped.push({ nodeIds: nodeIdsOf(subject), reason: "Another call has it in hand." });
      return;
    }
    try {
      const nodes = isWanted() ? nodesOf(this.#board, subject) : undefined;
      if (nodes?.some((node) => node.private) && !this.#options.local) {
        this.outcome.skipped.push({ nodeIds: nodeIdsOf(subject), reason: PRIVATE_REASON });
      } else if (nodes) {
        this.outcome.searches.push(await this.#searchFor(subject, nodes));
        this.#failuresInARow = 0;
      }
    } catch (error) {
      this.#noteFailure(subject, error);
    } finally {
      releaseLease(this.#board, lease);
    }
  }

  async #searchFor(subject: SearchTarget, nodes: Node[]): Promise<DoneSearch> {
    const { local, includePrivate = true, search, signal } = this.#options;
    if (local) return searchOwnSources(this.#board, subject, nodes, includePrivate);
    return searchTheWeb(this.#board, subject, nodes, { ...search, signal, budget: this.budget });
  }

  #noteFailure(subject: SearchTarget, error: unknown): void {
    if (this.#options.signal?.aborted) return;
    const message = messageOf(error);
    if (codeOf(error) === "budget_exceeded") {
      this.outcome.stopped ??= { code: "budget_exceeded", message };
      return;
    }
    if (codeOf(error) !== "search_failed") throw error;
    const nodeIds = nodeIdsOf(subject);
    recordSearchFailure(this.#board, subject);
    logRun(this.#board, {
      step: "search",
      action: "searched",
      subject: subject.a,
      error: message,
      detail: { nodeIds },
    });
    this.outcome.failed.push({ nodeIds, reason: message });
    if (++this.#failuresInARow < FAILURES_BEFORE_STOPPING) return;
    this.outcome.stopped ??= { code: "search_failed", message: "Stopped, since search after search failed." };
  }
}
