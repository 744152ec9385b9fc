import type { Host } from "../../operations/operation.ts";
import type { Calls } from "../calls.ts";

/** One MCP client. It may use the boards at or below `root`, and no file outside its board. */
export class Connection {
  /** The board that it last made or named. */
  boardDir?: string;
  readonly #root: string;
  readonly #calls: Calls;

  constructor(root: string, calls: Calls) {
    this.#root = root;
    this.#calls = calls;
  }

  host(): Host {
    return { caller: "agent", cwd: this.#root, confinedTo: this.#root, boardDir: this.boardDir };
  }

  track<Result>(signal: AbortSignal, work: (host: Host) => Promise<Result>): Promise<Result> {
    return this.#calls.track(signal, (either) => work({ ...this.host(), signal: either }));
  }
}
