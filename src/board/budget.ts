import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import { CorkboardError } from "../errors.ts";
import { dollars, plural } from "../text/printable.ts";
import type { Corkboard } from "./corkboard.ts";
import { now } from "./info.ts";
import { addNotice } from "./notices.ts";
import { isAlive, thisOwner } from "./owner.ts";
import { logRun, type NewRun } from "./runs.ts";

const RECHECK_MS = 50;

export const Spending = z.object({
  step: z.string(),
  model: z.string(),
  calls: z.int(),
  usd: z.number(),
  tokens: z.int(),
  unpricedTokens: z.int().describe("Tokens with no known price. They are not in `usd`, and they were not free."),
});
export type Spending = z.infer<typeof Spending>;

/** Dollars, and tokens of models that a subscription pays for. */
export interface Amount {
  usd: number;
  tokens: number;
}

/** The most a request can cost. With no `usd`, a subscription pays and its tokens count instead. */
export interface WorstCase {
  usd?: number;
  tokens: number;
}

export interface Reservation<Request extends WorstCase = WorstCase> {
  id: string;
  step: string;
  model: string;
  request: Request;
}

interface ReservationRow {
  reservation_id: string;
  owner: string | null;
  taken_at: string;
  step: string;
  model: string;
  usd: number | null;
  tokens: number;
}

export function spendingOf(board: Corkboard): Spending[] {
  return board.db.all("SELECT step, model, calls, usd, tokens, unpriced_tokens AS unpricedTokens FROM spending");
}

function total(costs: { usd?: number | null; tokens: number }[]): Amount {
  return {
    usd: costs.reduce((sum, cost) => sum + (cost.usd ?? 0), 0),
    tokens: costs.reduce((sum, cost) => sum + (typeof cost.usd === "number" ? 0 : cost.tokens), 0),
  };
}

function minus(from: Amount, taken: Amount): Amount {
  return { usd: from.usd - taken.usd, tokens: from.tokens - taken.tokens };
}

function lowest(a: Amount, b: Amount): Amount {
  return { usd: Math.max(0, Math.min(a.usd, b.usd)), tokens: Math.max(0, Math.min(a.tokens, b.tokens)) };
}

/** What is left under the board's caps, not counting reservations. */
export function remainingOnBoard(board: Corkboard): Amount {
  const { max_usd = Number.POSITIVE_INFINITY, max_tokens } = board.settings.budget;
  const spent = spendingOf(board).flatMap(({ usd, unpricedTokens }) => [
    { usd, tokens: 0 },
    { tokens: unpricedTokens },
  ]);
  return minus({ usd: max_usd, tokens: max_tokens }, total(spent));
}

export function noteMissingCap(board: Corkboard): void {
  if (board.settings.budget.max_usd !== undefined) return;
  addNotice(board, "This board has no cap on spending. To set one, put max_usd under [budget] in its config.toml.");
}

/** Closes the reservation of a request whose cost will never be known, and logs its worst case as possibly spent. */
export function writeOffReservation(board: Corkboard, id: string, error: string): void {
  const row = board.db.get<ReservationRow>("SELECT * FROM reservations WHERE reservation_id = ?", id);
  if (!row) return;
  const { step, model, usd, tokens: inputTokens } = row;
  const run = { step, action: "request", model, usd: usd ?? undefined, inputTokens, error };
  closeReservation(board, id, { ...run, status: "possibly_spent" });
}

/** Ends a reservation and logs what the request really cost, in one step. */
export function closeReservation(board: Corkboard, id: string, run?: NewRun): void {
  board.db.write(() => {
    board.db.run("DELETE FROM reservations WHERE reservation_id = ?", id);
    if (run) logRun(board, run);
  });
}

/** Lets a reservation outlive this process, for a request that a service answers later. */
export function detachReservation(board: Corkboard, id: string): void {
  board.db.run("UPDATE reservations SET owner = NULL WHERE reservation_id = ?", id);
}

/** The active reservations. Those of a dead process are closed and logged as possibly spent. */
function activeReservations(board: Corkboard): ReservationRow[] {
  const self = thisOwner();
  return board.db.all<ReservationRow>("SELECT * FROM reservations").filter((row) => {
    if (row.owner === null || row.owner === self || isAlive(row.owner, row.taken_at)) return true;
    writeOffReservation(board, row.reservation_id, "The process ended with this request in flight.");
    return false;
  });
}

/** One call's budget. Enforces the call's cap and the board's, which is shared across calls and processes. */
export class Budget {
  readonly spent: Amount = { usd: 0, tokens: 0 };
  readonly #board: Corkboard;
  readonly #cap: Amount;
  readonly #held = new Set<string>();
  readonly #parked = new Set<string>();

  constructor(board: Corkboard, maxUsd = Number.POSITIVE_INFINITY) {
    this.#board = board;
    // A cap of zero forbids every request, including those on a subscription.
    this.#cap = { usd: maxUsd, tokens: maxUsd === 0 ? 0 : Number.POSITIVE_INFINITY };
  }

  /**
   * Reserves the maximum cost of a request. `sizeFor` builds the request for the amount available: it may shrink it, or
   * return undefined if none fits. Waits while requests in flight have reserved the amount it needs. Throws
   * `budget_exceeded`.
   */
  async reserve<Request extends WorstCase>(
    what: { step: string; model: string },
    sizeFor: (available: Amount) => Request | undefined,
    signal?: AbortSignal,
  ): Promise<Reservation<Request>> {
    for (;;) {
      signal?.throwIfAborted();
      const reservation = this.#board.db.write(() => this.#tryReserve(what, sizeFor));
      if (reservation instanceof CorkboardError) throw reservation;
      if (reservation) return reservation;
      await sleep(RECHECK_MS, undefined, { signal });
    }
  }

  /** Marks a reservation as long-running, so this call's later requests do not wait for it. */
  park(reservation: Reservation): void {
    this.#parked.add(reservation.id);
  }

  /** Logs what the request cost. With no `run`, nothing was sent or charged. */
  settle(reservation: Omit<Reservation, "request">, run?: Omit<NewRun, "step">): void {
    this.#held.delete(reservation.id);
    const cost = total(run ? [{ usd: run.usd, tokens: (run.inputTokens ?? 0) + (run.outputTokens ?? 0) }] : []);
    this.spent.usd += cost.usd;
    this.spent.tokens += cost.tokens;
    closeReservation(this.#board, reservation.id, run && { step: reservation.step, model: reservation.model, ...run });
  }

  /** Charges the maximum cost of a request that was sent but never answered. */
  settleUnknown(reservation: Reservation, error: string): void {
    const { usd, tokens } = reservation.request;
    this.settle(reservation, { action: "request", status: "possibly_spent", usd, inputTokens: tokens, error });
  }

  #tryReserve<Request extends WorstCase>(
    what: { step: string; model: string },
    sizeFor: (available: Amount) => Request | undefined,
  ): Reservation<Request> | CorkboardError | undefined {
    const active = activeReservations(this.#board);
    const isLongRunning = (row: ReservationRow): boolean => row.owner === null || this.#parked.has(row.reservation_id);
    const inFlight = active.filter((row) => !isLongRunning(row));
    const longRunning = active.filter(isLongRunning);
    const heldWhere = (rows: ReservationRow[]): Amount =>
      total(rows.filter((row) => this.#held.has(row.reservation_id)));
    const onBoard = minus(remainingOnBoard(this.#board), total(longRunning));
    const inCall = minus(minus(this.#cap, this.spent), heldWhere(longRunning));
    const fits = (request: WorstCase, available: Amount): boolean => {
      return request.usd === undefined ? request.tokens <= available.tokens : request.usd <= available.usd;
    };

    const request = sizeFor(lowest(onBoard, inCall));
    if (!request || !fits(request, lowest(onBoard, inCall))) return this.#capReached(onBoard, inCall, request);
    if (!fits(request, lowest(minus(onBoard, total(inFlight)), minus(inCall, heldWhere(inFlight))))) return undefined;
    const id = randomUUID();
    this.#board.db.run(
      `INSERT INTO reservations (reservation_id, owner, taken_at, step, model, usd, tokens)
       VALUES (?, ?, ?, ?, ?, ?, ?)`,
      ...[id, thisOwner(), now(), what.step, what.model, request.usd ?? null, request.tokens],
    );
    this.#held.add(id);
    if (request.usd) noteMissingCap(this.#board);
    return { id, ...what, request };
  }

  #capReached(onBoard: Amount, inCall: Amount, request?: WorstCase): CorkboardError {
    const { max_usd = 0, max_tokens } = this.#board.settings.budget;
    const byTokens = request !== undefined && request.usd === undefined;
    const byCall = byTokens ? inCall.tokens < onBoard.tokens : inCall.usd < onBoard.usd;
    const boardCap = byTokens
      ? `${plural(max_tokens, "token")} (budget.max_tokens`
      : `${dollars(max_usd)} (budget.max_usd`;
    const needed = this.spent.usd === 0 && this.#held.size === 0 ? request?.usd : undefined;
    const advice = needed ? `One request may cost ${dollars(needed)}: allow at least that` : "Run it again to go on";
    const message = byCall
      ? `Stopped at this call's cap of ${dollars(this.#cap.usd)}. ${advice}.`
      : `Stopped at the board's cap of ${boardCap} in config.toml). Only the user can raise it.`;
    return new CorkboardError("budget_exceeded", message);
  }
}
