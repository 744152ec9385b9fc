import { CorkboardError, type ErrorCode } from "../../errors.ts";
import { plural } from "../../text/printable.ts";

const MAX_LISTED = 20;
const MAX_REPEATS = 3;
const INPUT_ERROR_CODES: ErrorCode[] = ["invalid_input", "schema_mismatch", "conflict", "ambiguous", "too_large"];

/** Gathers what is wrong with a file's rows, so that one run names them all. */
export class Problems {
  readonly #unit: string;
  readonly #found: { number: number; error: CorkboardError }[] = [];
  #count = 0;

  /** `unit` labels positions in messages: "Row", "Line" or "Item". */
  constructor(unit: string) {
    this.#unit = unit;
  }

  attempt<Result>(number: number, work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof CorkboardError) || !INPUT_ERROR_CODES.includes(error.code)) throw error;
      // One cause, such as a kind that the schema lacks, must not crowd out the others.
      const repeats = this.#found.filter((found) => found.error.message === error.message).length;
      if (repeats < MAX_REPEATS && this.#found.length < MAX_LISTED) this.#found.push({ number, error });
      this.#count++;
      return undefined;
    }
  }

  throwIfAny(): void {
    const [first] = this.#found.sort((a, b) => a.number - b.number);
    if (!first) return;
    const lines = this.#found.map(
      ({ number, error }) => `${this.#unit} ${number}: ${error.message.replace(/\.?$/, ".")}`,
    );
    if (this.#count > lines.length) lines.push(`And ${plural(this.#count - lines.length, "more problem")}.`);
    throw new CorkboardError(first.error.code, lines.join("\n"));
  }
}

/** Says which of several files a problem is in. */
export function inFile<Result>(name: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof CorkboardError ? new CorkboardError(error.code, `In ${name}:\n${error.message}`) : error;
  }
}
