import { z } from "zod";
import { CorkboardError } from "../../errors.ts";
import { foldName } from "../../text/fold.ts";
import { isPlainObject } from "../../text/hash.ts";
import { nearest } from "../../text/nearest.ts";
import { oneLine } from "../../text/printable.ts";
import { describeIssues } from "../../text/validate.ts";
import type { SqlValue } from "../sqlite.ts";
import { type FilterField, filterFieldsOf, type RecordType, statementsSql } from "./fields.ts";
import type { Operators, Value } from "./predicate.ts";

const MAX_CONDITIONS = 500;
const STATEMENT_META = "s.meta";
const MAX_DEPTH = 20;
const SIGNS = { eq: "=", gt: ">", gte: ">=", lt: "<", lte: "<=" };

const AnyValue = z.union([z.string(), z.number(), z.boolean()], "expected text, a number, true or false");
const Ordered = z.union([z.string(), z.number()], "expected text or a number");
const Fragment = z.string().regex(/^[^\0]{0,1000}$/, "expected at most 1,000 characters of text");
const OPERANDS = new Map<string, z.ZodType>([
  ...["eq", "ne"].map((operator) => [operator, AnyValue.nullable()] as const),
  ...["gt", "gte", "lt", "lte"].map((operator) => [operator, Ordered] as const),
  ["in", z.array(AnyValue).max(100_000)],
  ["contains", Fragment],
  ["startsWith", Fragment],
  ["exists", z.boolean()],
]);

/** A field, or a path into meta. */
type FieldRef = { name: string } & (FilterField | { type: "meta"; column: string; path: string[] });
type Test = { operator: keyof Operators; operand: Value | Value[] | null };
type Comparison = Exclude<keyof Operators, "ne" | "exists">;

function refuse(problem: string): never {
  throw new CorkboardError("invalid_input", `The predicate is not valid: ${problem}.`);
}

function refuseUnknown(what: string, given: string, known: string[]): never {
  const guess = nearest(given, known);
  return refuse(`there is no ${what} "${oneLine(given, 60)}" (the nearest is "${guess}"). Use: ${known.join(", ")}`);
}

/** LIKE ignores case in ASCII alone, so each letter becomes a GLOB class of its forms. */
function caselessGlob(text: string): string {
  const classes = [...text].map((char) => {
    const forms = new Set([char, char.toLowerCase(), char.toUpperCase()].filter((form) => [...form].length === 1));
    return forms.size > 1 || "*?[".includes(char) ? `[${[...forms].join("")}]` : char;
  });
  return classes.join("");
}

function checkType(field: FilterField & { name: string }, value: Value): void {
  const expected = { text: "string", name: "string", number: "number", flag: "boolean" }[field.type];
  if (typeof value !== expected) refuse(`${field.name} holds a ${expected}, not ${oneLine(JSON.stringify(value), 60)}`);
}

/** Turns predicates into SQL conditions that are never null, so that `not` gives exactly the rest. */
export class PredicateCompiler {
  /** What the SQL's parameters stand for. No part of a predicate enters the SQL itself. */
  readonly values: Record<string, SqlValue> = {};
  /** Whether a predicate asked for rejected memos by name. */
  namesRejected = false;
  readonly #includePrivate: boolean;
  #bound = 0;
  #conditions = 0;

  constructor(includePrivate: boolean) {
    this.#includePrivate = includePrivate;
  }

  bind(value: Value): string {
    const name = `v${this.#bound++}`;
    this.values[name] = typeof value === "boolean" ? Number(value) : value;
    return `$${name}`;
  }

  compile(recordType: RecordType, where: unknown, depth = 0): string {
    if (!isPlainObject(where)) refuse('expected conditions by field, such as {"kind": "person"}');
    if (depth > MAX_DEPTH) refuse(`it is nested over ${MAX_DEPTH} deep`);
    this.#count();
    const parts = Object.entries(where).map(([key, value]) => this.#entry(recordType, key, value, depth + 1));
    return `(${parts.join(" AND ") || "1"})`;
  }

  #count(): void {
    if (++this.#conditions > MAX_CONDITIONS) refuse(`it has over ${MAX_CONDITIONS} parts. Use "in" for a long list`);
  }

  #entry(recordType: RecordType, key: string, value: unknown, depth: number): string {
    if (key === "not") return `NOT ${this.compile(recordType, value, depth)}`;
    if (key === "and" || key === "or") {
      if (!Array.isArray(value)) refuse(`"${key}" takes a list of predicates`);
      const parts = value.map((part) => this.compile(recordType, part, depth));
      return `(${parts.join(` ${key} `) || (key === "and" ? "1" : "0")})`;
    }
    const visible = this.#includePrivate ? "" : "private = 0 AND";
    if (recordType === "memo" && key === "target") {
      return `memos.memo_id IN (SELECT memo_id FROM memo_targets WHERE node_id IN (
        SELECT node_id FROM nodes WHERE ${visible} ${this.compile("node", value, depth)}))`;
    }
    if (recordType === "node" && key === "memo") {
      return `nodes.node_id IN (SELECT node_id FROM memo_targets WHERE memo_id IN (
        SELECT memo_id FROM memos WHERE ${visible} review <> 'rejected' AND ${this.compile("memo", value, depth)}))`;
    }
    const inMeta = (path: string[], condition: unknown): string => {
      const name = ["meta", ...path].join(".");
      return this.#condition(
        { name, type: "meta", column: recordType === "memo" ? STATEMENT_META : "nodes.meta", path },
        condition,
      );
    };
    if (key.startsWith("meta.")) return inMeta(key.split(".").slice(1), value);
    if (key === "meta") {
      if (!isPlainObject(value)) refuse('"meta" takes conditions by field, such as {"meta": {"role": "editor"}}');
      const parts = Object.entries(value).map(([name, condition]) => inMeta([name], condition));
      return `(${parts.join(" AND ") || "1"})`;
    }
    const fields = filterFieldsOf(recordType, this.#includePrivate);
    const field = fields.get(key);
    if (field) return this.#condition({ name: key, ...field }, value);
    const others = ["meta.FIELD", recordType === "node" ? "memo" : "target", "and", "or", "not"];
    return refuseUnknown(`${recordType} field`, key, [...fields.keys(), ...others]);
  }

  #condition(place: FieldRef, condition: unknown): string {
    if (Array.isArray(condition)) refuse(`to compare ${place.name} with several values, write {"in": […]}`);
    const tests = Object.entries(isPlainObject(condition) ? condition : { eq: condition });
    if (tests.length === 0) refuse(`${place.name} needs a value or an operator`);
    const parts = tests.map(([operator, given]) => {
      this.#count();
      const schema = OPERANDS.get(operator) ?? refuseUnknown("operator", operator, [...OPERANDS.keys()]);
      const parsed = schema.safeParse(given);
      if (!parsed.success) refuse(`${place.name}, ${operator}: ${describeIssues(parsed.error)}`);
      return { operator: operator as keyof Operators, operand: parsed.data as Value | Value[] | null };
    });
    if (place.type === "meta" && place.column === STATEMENT_META) return this.#onAnyStatement(place, parts);
    return `(${parts.map(({ operator, operand }) => this.#test(place, operator, operand)).join(" AND ")})`;
  }

  /** One statement must pass all the positive tests, such as both ends of a range. A negative one holds for all. */
  #onAnyStatement(place: FieldRef, tests: Test[]): string {
    const statements = statementsSql(this.#includePrivate);
    const isNegative = ({ operator, operand }: Test): boolean => {
      return operator === "exists" ? operand === false : (operator === "ne") !== (operand === null);
    };
    const sqlOf = ({ operator, operand }: Test): string => this.#test(place, operator, operand);
    const positive = tests.filter((test) => !isNegative(test)).map(sqlOf);
    const parts = tests
      .filter(isNegative)
      .map((test) => `NOT EXISTS (SELECT 1 ${statements} AND NOT (${sqlOf(test)}))`);
    if (positive.length > 0) parts.push(`EXISTS (SELECT 1 ${statements} AND ${positive.join(" AND ")})`);
    return `(${parts.join(" AND ")})`;
  }

  #test(place: FieldRef, operator: keyof Operators, operand: Value | Value[] | null): string {
    if (operator === "ne") return `NOT ${this.#test(place, "eq", operand)}`;
    if (operand === null) return this.#test(place, "exists", false);
    if (operator === "exists") return `(${operand ? "" : "NOT"} ${this.#exists(place)})`;
    const values = [operand].flat();
    if (place.type === "meta") return this.#inMeta(place, operator, values);
    for (const value of values) {
      checkType(place, value);
      const isWhole = operator === "eq" || operator === "in";
      if (isWhole && place.choices && !place.choices.includes(String(value))) {
        refuseUnknown(place.name, String(value), [...place.choices]);
      }
      this.namesRejected ||= place.name === "review" && value === "rejected";
    }
    const comparable = place.type === "name" ? values.map((value) => foldName(String(value))) : values;
    const test = this.#compare(place.sql, operator, comparable);
    return place.items ? `EXISTS (SELECT 1 ${place.items} AND ${test})` : `coalesce(${test}, 0)`;
  }

  #pathOf(path: string[]): string {
    return this.bind(`$${path.map((key) => `.${JSON.stringify(key)}`).join("")}`);
  }

  #exists(place: FieldRef): string {
    if (place.type === "meta") return `coalesce(${place.column} -> ${this.#pathOf(place.path)}, 'null') <> 'null'`;
    return place.items ? `EXISTS (SELECT 1 ${place.items} AND ${place.sql} NOT NULL)` : `(${place.sql} NOT NULL)`;
  }

  /** A value is only compared with values of its own type: SQLite would put every text above every number. */
  #inMeta(place: FieldRef & { type: "meta" }, operator: Comparison, values: Value[]): string {
    const types = { string: "'text'", number: "'integer', 'real'", boolean: "'true', 'false'" };
    const tests = Object.entries(types).flatMap(([type, names]) => {
      const ofType = values.filter((value) => typeof value === type);
      return ofType.length > 0 ? [`j.type IN (${names}) AND ${this.#compare("j.atom", operator, ofType)}`] : [];
    });
    // json_each gives a lone value or a list's items, and also an object's members, which have text keys.
    return `EXISTS (SELECT 1 FROM json_each(${place.column}, ${this.#pathOf(place.path)}) j
      WHERE typeof(j.key) <> 'text' AND (${tests.join(" OR ") || "0"}))`;
  }

  #compare(sql: string, operator: Comparison, values: Value[]): string {
    if (operator === "in") return `${sql} IN (SELECT value FROM json_each(${this.bind(JSON.stringify(values))}))`;
    const [value = ""] = values;
    if (operator !== "contains" && operator !== "startsWith") return `${sql} ${SIGNS[operator]} ${this.bind(value)}`;
    return `${sql} GLOB ${this.bind(`${operator === "contains" ? "*" : ""}${caselessGlob(String(value))}*`)}`;
  }
}
