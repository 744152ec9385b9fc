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
// A provider may refuse one query. This many failures in a row means that no provider is working.
const FAILURES_BEFORE_STOPPING = 5;

const PRIVATE_REASON = "A private node is never sent to a search provider.";

export interface RoundOptions extends LongCallOptions {
  local: boolean;
  search: SearchOptions;
  maxUsd?: number;
  includePrivate?: boolean;
}

/** The nodes of a search as they are now, unless one has been merged away or removed. */
export function nodesOf(board: Corkboard, target: SearchTarget): Node[] | undefined {
  const nodeIds = nodeIdsOf(target);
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
  /** Whether another call holds the lease on a single-node search. */
  nodeLeasedElsewhere = false;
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

  hasSeen(target: SearchTarget): boolean {
    return this.#seen.has(targetKey(target));
  }

  isOver(): boolean {
    if (this.#options.signal?.aborted) {
      this.outcome.stopped ??= { code: "cancelled", message: "Cancelled. What was finished is kept." };
    }
    return this.outcome.stopped !== undefined;
  }

  /** Makes these searches. With `evenIfClosed`, also those that were answered or searched before this call. */
  async search(targets: SearchTarget[], { evenIfClosed = false } = {}): Promise<void> {
    const total = this.tried + targets.length;
    const limit = pLimit(SEARCHES_AT_ONCE);
    const faults: unknown[] = [];
    const searches = targets.map((target) => {
      this.#seen.add(targetKey(target));
      const before = searchedAt(this.#board, target);
      const isWanted = (): boolean => {
        return searchedAt(this.#board, target) === before && (evenIfClosed || isSearchOpen(this.#board, target));
      };
      return limit(async () => {
        if (faults.length > 0 || this.isOver()) return;
        await this.#searchUnderLease(target, isWanted).catch((fault) => faults.push(fault));
        this.#options.onProgress?.({ step: "search", done: this.tried, total });
      });
    });
    // Searches in flight are paid for, so they end and are stored before any fault is thrown.
    await Promise.all(searches);
    if (faults.length > 0) throw faults[0];
  }

  async #searchUnderLease(target: SearchTarget, isWanted: () => boolean): Promise<void> {
    const lease = `search:${targetKey(target)}`;
    if (!takeLease(this.#board, lease)) {
      this.nodeLeasedElsewhere ||= target.b === "";
      this.outcome.skipped.push({ nodeIds: nodeIdsOf(target), reason: "Another call has it in hand." });
      return;
    }
    try {
      const nodes = isWanted() ? nodesOf(this.#board, target) : undefined;
      if (nodes?.some((node) => node.private) && !this.#options.local) {
        this.outcome.skipped.push({ nodeIds: nodeIdsOf(target), reason: PRIVATE_REASON });
      } else if (nodes) {
        this.outcome.searches.push(await this.#searchFor(target, nodes));
        this.#failuresInARow = 0;
      }
    } catch (error) {
      this.#noteFailure(target, error);
    } finally {
      releaseLease(this.#board, lease);
    }
  }

  async #searchFor(target: SearchTarget, nodes: Node[]): Promise<DoneSearch> {
    const { local, includePrivate = true, search, signal } = this.#options;
    if (local) return searchOwnSources(this.#board, target, nodes, includePrivate);
    return searchTheWeb(this.#board, target, nodes, { ...search, signal, budget: this.budget });
  }

  #noteFailure(target: SearchTarget, error: unknown): void {
    if (this.#options.signal?.aborted) return;
    const message = messageOf(error);
    if (codeOf(error) === "budget_exceeded") {
      this.outcome.stopped ??= { code: "budget_exceeded", message };
      return;
    }
    if (codeOf(error) !== "search_failed") throw error;
    const nodeIds = nodeIdsOf(target);
    recordSearchFailure(this.#board, target);
    logRun(this.#board, {
      step: "search",
      action: "searched",
      subject: target.a,
      error: message,
      detail: { nodeIds },
    });
    this.outcome.failed.push({ nodeIds, reason: message });
    if (++this.#failuresInARow < FAILURES_BEFORE_STOPPING) return;
    this.outcome.stopped ??= { code: "search_failed", message: "Stopped, since search after search failed." };
  }
}
