import type { Excerpt, ViewMemo, ViewStatement } from "./data.ts";

const NO_FIELDS = {};
const NO_EXCERPTS: Excerpt[] = [];

/** Memos with only what `linksOf` reads, in a fraction of the memory: no quotes or fields, and equal parts shared. */
export class Outline {
  readonly memos: ViewMemo[] = [];
  readonly #shared = new Map<string, unknown>();

  add(memos: ViewMemo[]): void {
    for (const {
      id,
      targets,
      kind,
      stance,
      symmetric,
      lead,
      grouping,
      weight,
      review,
      quoteCount,
      statements,
    } of memos) {
      this.memos.push({
        id,
        targets: this.#one(targets),
        kind: this.#one(kind),
        meta: NO_FIELDS,
        stance: this.#one(stance),
        symmetric,
        lead,
        grouping: this.#one(grouping),
        weight,
        madeBy: "",
        review: this.#one({ state: review.state }),
        statements: statements.map(({ source, repeated, doubt }): ViewStatement => {
          return this.#one({ source, repeated, doubt, excerpts: NO_EXCERPTS }, `${source} ${repeated} ${!doubt}`);
        }),
        quoteCount,
      });
    }
  }

  #one<Value>(value: Value, key = JSON.stringify(value)): Value {
    if (!this.#shared.has(key)) this.#shared.set(key, value);
    return this.#shared.get(key) as Value;
  }
}
