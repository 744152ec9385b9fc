import { CorkboardError, type ErrorCode } from "../../errors.ts";
import { plural } from "../../text/printable.ts";

const LISTED = 20;
const OF_THE_FILE: ErrorCode[] = ["invalid_input", "schema_mismatch", "conflict", "ambiguous", "too_large"];

/** Gathers what is wrong with a file's rows, so that one run names them all. */
export class Problems {
  readonly #unit: string;
  readonly #found: { number: number; error: CorkboardError }[] = [];
  #count = 0;

  /** `unit` is what the file's author would count: "Row", "Line" or "Item". */
  constructor(unit: string) {
    this.#unit = unit;
  }

  attempt<Result>(number: number, work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof CorkboardError) || !OF_THE_FILE.includes(error.code)) throw error;
      if (this.#count++ < LISTED) this.#found.push({ number, error });
      return undefined;
    }
  }

  throwIfAny(): void {
    const [first] = this.#found.sort((a, b) => a.number - b.number);
    if (!first) return;
    const lines = this.#found.map(
      ({ number, error }) => `${this.#unit} ${number}: ${error.message.replace(/\.?$/, ".")}`,
    );
    if (this.#count > LISTED) lines.push(`And ${plural(this.#count - LISTED, "more problem")}.`);
    throw new CorkboardError(first.error.code, lines.join("\n"));
  }
}
