import { CorkboardError } from "../../errors.ts";
import type { Host } from "../../operations/operation.ts";
import type { Calls } from "../calls.ts";

/** One MCP client. It may use the boards at or below `root`, and no file outside its board. */
export class Connection {
  /** The board that it last made or named. */
  boardDir?: string;
  readonly #root: string;
  readonly #calls: Calls;
  #lastCall: Promise<unknown> = Promise.resolve();

  constructor(root: string, calls: Calls) {
    this.#root = root;
    this.#calls = calls;
  }

  host(): Host {
    return { caller: "agent", cwd: this.#root, confinedTo: this.#root, boardDir: this.boardDir };
  }

  /** Runs `work` after the client's earlier calls, since each may need the one before: `init` then `add`. */
  inOrder<Result>(signal: AbortSignal, work: (host: Host) => Promise<Result>): Promise<Result> {
    const earlier = this.#lastCall;
    const call = this.#calls.track(signal, async (either) => {
      await earlier;
      if (either.aborted) throw new CorkboardError("cancelled", "Cancelled before it began.");
      return work({ ...this.host(), signal: either });
    });
    this.#lastCall = call.catch(() => undefined);
    return call;
  }
}
