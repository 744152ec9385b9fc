import type { Meta } from "../../../board/records.ts";
import { type JsonSchema, kindsOf, variantFor, variantsOf } from "../../../board/schema-shape.ts";
import { CorkboardError } from "../../../errors.ts";
import type { Relation } from "../../../read/tables/graph.ts";
import { type Cell, textOf } from "../../../read/tables/table.ts";
import { oneLine } from "../../../text/printable.ts";
import { lettersOf } from "../columns.ts";
import { inColumn, schemaOfField } from "../node-rows.ts";
import { type ColumnFormat, sumOf, typedValue } from "../values.ts";
import { broaderKinds, kindName, type Meaning, meaningOf } from "./vocabulary.ts";

interface Kind {
  kind: string;
  /** Whether the kind's targets are in the opposite order to the link's words. */
  reversed: boolean;
  symmetric?: boolean;
  /** What the words say beyond the kind. */
  detail?: Record<string, string | undefined>;
}

export interface FittedMemo extends Pick<Kind, "reversed" | "symmetric"> {
  meta: Meta;
  /** The fields for which the schema has no place. */
  leftOut: string[];
}

/** Names that a schema may have for a field, the nearest first. A start is a moment of the tie too. */
const FIELD_NAMES = new Map(
  Object.entries({
    date: "date when from startdate start since",
    from: "from startdate start since date",
    until: "until enddate end to",
    amount: "amount sum value",
    share: "share percentage percent stake",
    role: "role position title",
  }).map(([field, names]) => [field, names.split(" ")]),
);

/** Parses "WORDS=KIND" and "WORDS=KIND:reversed". An empty kind skips those links. */
export function kindRenamings(pairs: string[] = []): Map<string, Kind> {
  const entries = pairs.map((pair): [string, Kind] => {
    const [, words, kind = "", reversed] = /^(.+)=\s*(.*?)(:reversed)?$/s.exec(pair.trim()) ?? [];
    if (!words)
      throw new CorkboardError("invalid_input", `Write \`kinds\` as "WORDS=KIND", not "${oneLine(pair, 100)}".`);
    return [kindName(words), { kind, reversed: reversed !== undefined }];
  });
  return new Map(entries);
}

/** Whether the schema lists a kind's targets as, say, company and then owner. */
function namesTargetsBackwards(variant: JsonSchema | undefined, { concept }: Meaning): boolean {
  const [first, second] = (variant?.targets ?? []).map(
    (target) => meaningOf(target)?.concept === concept && meaningOf(target)?.as === "role",
  );
  return second === true && !first;
}

/** Puts what a table or a register says of a link into the terms of the board's memo schema. */
export class MemoFitter {
  readonly #schema: JsonSchema | undefined;
  readonly #kinds: string[];
  readonly #renamed: Map<string, Kind>;
  readonly #found = new Map<string, Kind | undefined>();

  constructor(schema: JsonSchema | undefined, renamings?: string[]) {
    const kinds = schema ? variantsOf(schema).map(kindsOf) : [];
    this.#schema = schema;
    this.#kinds = kinds.some((each) => each.length === 0) ? [] : kinds.flat();
    this.#renamed = kindRenamings(renamings);
  }

  get kinds(): string[] {
    return this.#kinds;
  }

  /** The kind for a link's words: empty if they are to be skipped, and undefined if the schema has none. */
  kindOf(label: string): Kind | undefined {
    if (!this.#found.has(label)) this.#found.set(label, this.#findKind(label));
    return this.#found.get(label);
  }

  #findKind(label: string): Kind | undefined {
    const renamed = this.#renamed.get(kindName(label));
    if (renamed) return { ...renamed, symmetric: meaningOf(renamed.kind)?.concept.symmetric };
    const meaning = meaningOf(label);
    if (this.#kinds.length === 0) {
      const isSame = meaning?.as === "same";
      // A table keeps its own words, but for close kin, so that a marriage from two sources is one memo.
      // "Brother of" is not true from the other end, though "sibling of" is.
      return {
        kind: isSame && meaning.concept.relationship ? meaning.concept.kind : kindName(label),
        reversed: false,
        symmetric: isSame ? meaning.concept.symmetric : undefined,
      };
    }
    const exact = this.#kinds.find((kind) => lettersOf(kind) === lettersOf(label));
    if (exact || !meaning) return exact ? { kind: exact, reversed: false } : undefined;
    const { concept, as } = meaning;
    const own = this.#kinds.find((kind) => meaningOf(kind)?.concept === concept && meaningOf(kind)?.as === "same");
    const inverse = this.#kinds.find(
      (kind) =>
        meaningOf(kind)?.concept === concept &&
        /^(child_of|student_of|employs|.*_by)$/.test(kind) &&
        meaningOf(kind)?.as === "reversed",
    );
    const kind = own ?? inverse ?? broaderKinds(meaning).find((each) => this.#kinds.includes(each));
    if (!kind) return undefined;
    const isBackwards =
      kind === inverse || namesTargetsBackwards(this.#schema && variantFor(this.#schema, { kind }), meaning);
    const role =
      as === "role"
        ? kindName(label)
            .replace(/^(is|was)_(an?_|the_)?|_(of|at)$/g, "")
            .replaceAll("_", " ")
        : undefined;
    return {
      kind,
      reversed: (as === "reversed") !== isBackwards,
      detail: { role, relationship: concept.relationship ?? role },
    };
  }

  /** `summary` is stored only where the schema has such a field. */
  fit(
    { fields }: Pick<Relation, "fields">,
    { kind, reversed, symmetric, detail }: Kind,
    summary: string,
    format: ColumnFormat,
  ): FittedMemo {
    const given = Object.entries(fields).filter(([, cell]) => cell !== "");
    const variant = this.#schema && variantFor(this.#schema, { kind });
    const keys = Object.keys(variant?.properties ?? {});
    const meta: Meta = !variant || keys.includes("kind") || "additionalProperties" in variant ? { kind } : {};
    const leftOut: string[] = [];
    const keyFor = (field: string): string | undefined =>
      (FIELD_NAMES.get(field) ?? [lettersOf(field)])
        .filter((name) => name === lettersOf(field) || !fields[name])
        .map((name) => keys.find((key) => lettersOf(key) === name && !(key in meta)))
        .find(Boolean);
    for (const [field, cell] of given) {
      const key = keyFor(field);
      if (this.#schema && key) {
        const type = schemaOfField(this.#schema, { kind }, key);
        if (field === "amount")
          Object.assign(
            meta,
            amountFields(cell, fields.currency, type, { amount: key, currency: keyFor("currency") }, format),
          );
        else meta[key] = inColumn(field, () => typedValue(cell, type, format));
      } else if (variant?.properties && !("additionalProperties" in variant)) {
        if (field !== "currency" || !fields.amount) leftOut.push(field);
      } else if (!Object.hasOwn(meta, field)) meta[field] = typeof cell === "string" ? cell : cell.value;
    }
    for (const [key, value] of Object.entries({ ...detail, summary })) {
      if (value && keys.includes(key) && !variant?.properties?.[key]?.enum) meta[key] ??= value;
    }
    return { meta, reversed, symmetric, leftOut };
  }
}

/** A sum as a number with its currency beside it, or as text that holds its currency, as the schema has it. */
function amountFields(
  cell: Cell,
  currency: Cell | undefined,
  type: JsonSchema,
  keys: { amount: string; currency?: string },
  format: ColumnFormat,
): Meta {
  const isText = [type, ...(type.anyOf ?? [])].some((each) => [each.type].flat().includes("string"));
  if (isText) return { [keys.amount]: [cell, keys.currency ? "" : currency].map(textOf).join(" ").trim() };
  return inColumn("amount", () => {
    const sum = typeof cell === "string" ? sumOf(cell, format) : undefined;
    const named = keys.currency && !currency && sum?.currency ? { [keys.currency]: sum.currency } : {};
    return { [keys.amount]: sum?.amount ?? typedValue(cell, type, format), ...named };
  });
}

/** "Ann director of Acme" where the words read that way, and otherwise "Ann and Acme: director". */
export function sentenceOf([from, to]: string[], label: string): string {
  const words = kindName(label).replaceAll("_", " ");
  const readsOn = / (of|to|for|with|at|by|in)$|ed$|^(paid|met|knew|taught|wrote|owns|knows)$/.test(words);
  return readsOn ? `${from} ${words} ${to}` : `${from} and ${to}: ${words}`;
}
