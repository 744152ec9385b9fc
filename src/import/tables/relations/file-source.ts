import type { Corkboard } from "../../../board/corkboard.ts";
import { type StoredRecords, storedLines, storeRecords } from "../../../board/record-sources.ts";
import type { Graph, Relation } from "../../../read/tables/graph.ts";
import type { Mark } from "../../../text/structure.ts";
import { collectGarbage } from "./collect-garbage.ts";

/** A larger file is stored as several sources, so that opening one quote does not read all of it. */
const ROWS_PER_SOURCE = 5000;

export interface SourceFile {
  name: string;
  bytes: Uint8Array;
  unit: Graph["unit"];
  sheet?: string;
  private: boolean;
}

/** Stores the rows of one file, a part at a time. All its parts and versions count as one independent source. */
export class FileSource {
  readonly #board: Corkboard;
  readonly #file: SourceFile;
  readonly #relations: Iterator<Relation>;
  #first?: { url: string; witness: string };
  #parts = 0;

  constructor(board: Corkboard, file: SourceFile, relations: Iterable<Relation>) {
    this.#relations = relations[Symbol.iterator]();
    this.#board = board;
    this.#file = file;
  }

  /** A file that shares no row with an earlier one of its name is another file, not a new version. */
  #urlFor(lines: string[]): string {
    for (let count = 1; ; count++) {
      const url = `file:${this.#file.name}${count > 1 ? ` (${count})` : ""}`;
      const known = storedLines(this.#board, url);
      if (!known || lines.some((line) => known.has(line))) return url;
    }
  }

  storeNextPart(): StoredRecords {
    const relations: Pick<Relation, "line" | "number">[] = [];
    while (relations.length < ROWS_PER_SOURCE) {
      const next = this.#relations.next();
      if (next.done) break;
      relations.push({ line: next.value.line, number: next.value.number });
    }
    const { name, bytes, unit, sheet } = this.#file;
    const part = ++this.#parts;
    if (part % 2 === 0) collectGarbage();
    const url = this.#first ? `${this.#first.url} (part ${part})` : this.#urlFor(relations.map(({ line }) => line));
    const marksOf = (number: number, at: number): Omit<Mark, "start">[] => [
      ...(sheet && at === 0 ? [{ unit: "sheet", label: sheet } as const] : []),
      { unit: unit === "Line" ? "line" : "row", label: String(number) },
    ];
    const stored = storeRecords(this.#board, {
      ...{ url, via: "import", private: this.#file.private, witness: this.#first?.witness },
      // The first part keeps the file. Hashing it again for each would take quadratic time.
      bytes: part === 1 ? bytes : undefined,
      title: part > 1 ? `${name}, part ${part}` : name,
      lines: relations.map(({ line, number }, at) => ({ text: line, marks: marksOf(number, at) })),
    });
    this.#first ??= { url, witness: stored.witness };
    return stored;
  }
}
