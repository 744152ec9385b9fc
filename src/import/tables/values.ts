import type { JsonSchema } from "../../board/schema-shape.ts";
import { CorkboardError } from "../../errors.ts";
import { isoDate } from "../../read/dates.ts";
import { type Cell, cleanText, textOf } from "../../read/tables/table.ts";
import { oneLine } from "../../text/printable.ts";
import { lettersOf } from "./columns.ts";
import type { ImportOptions } from "./options.ts";

/** How one column writes its numbers and dates. */
export type ColumnFormat = Pick<ImportOptions, "decimal" | "dateOrder">;

export const NO_VALUE = /^(n\/a|#n\/a|null|nan|\\n|[-–—])$/i;
const YES = /^(true|t|yes|y|1|x|✓|wahr|ja|vrai|oui|verdadero|s[ií])$/i;
const NO = /^(false|f|no|n|0|falsch|nein|faux|non|falso)$/i;
const NUMBER = {
  ".": /^[+-]?(\d*|[1-9]\d{0,2}(,\d\d)*(,\d{3})+)(\.\d+)?(e[+-]?\d+)?$/i,
  ",": /^[+-]?(\d*|[1-9]\d{0,2}(\.\d{3})+)(,\d+)?(e[+-]?\d+)?$/i,
};
const YEAR_LAST = /^(\d\d?)[/-](\d\d?)[/-](\d{4})(?:[ T]0?0:00(?::00)?)?$/;

function refuse(cell: Cell, problem: string): never {
  throw new CorkboardError("invalid_input", `"${oneLine(textOf(cell), 60)}" ${problem}`);
}

/** The text's value under each decimal mark for which it is a valid number. */
function numbersOf(written: string): Map<"." | ",", number> {
  const text = written
    .normalize("NFKC")
    .replace(/^−/, "-")
    .replace(/(?<=\d)[\s'’](?=\d{3}(?!\d))/g, "");
  const marks = ([".", ","] as const).filter((mark) => /\d/.test(text) && NUMBER[mark].test(text));
  return new Map(marks.map((mark) => [mark, Number(text.replaceAll(mark === "." ? "," : ".", "").replace(",", "."))]));
}

function datesOf(text: string): Map<"dmy" | "mdy", string> {
  const [, first, second, year] = YEAR_LAST.exec(text) ?? [];
  const [dmy, mdy] = year ? [isoDate(`${year}-${second}-${first}`), isoDate(`${year}-${first}-${second}`)] : [];
  return new Map([...(dmy ? [["dmy", dmy] as const] : []), ...(mdy ? [["mdy", mdy] as const] : [])]);
}

/** Infers a column's format from its unambiguous cells: 13/02/2024 shows that 01/02/2024 is day first. */
export function detectFormat(cells: Cell[]): ColumnFormat {
  const texts = cells.filter(
    (cell): cell is string => typeof cell === "string" && /^.{0,20}\d[.,/-]\d.{0,20}$/.test(cell),
  );
  const settled = <Way>(read: (text: string) => Map<Way, unknown>): Way | undefined => {
    const [way, other] = new Set(texts.map(read).flatMap((ways) => (ways.size === 1 ? [...ways.keys()] : [])));
    return other ? undefined : way;
  };
  return { decimal: settled(numbersOf), dateOrder: settled(datesOf) };
}

function choose<Way, Value>(text: string, ways: Map<Way, Value>, preferred: Way | undefined, option: string): Value {
  const [value, other] = new Set(ways.values());
  const chosen = other === undefined ? value : preferred && ways.get(preferred);
  return chosen ?? refuse(text, `could be ${value} or ${other}. Say which with \`${option}\``);
}

function numberOf(text: string, format: ColumnFormat, whole: boolean): number {
  const ways = numbersOf(text);
  if (ways.size === 0) refuse(text, "is not a number");
  const wholeWays = [...ways].filter(([, value]) => Number.isInteger(value));
  const value = choose(text, whole && wholeWays.length === 1 ? new Map(wholeWays) : ways, format.decimal, "decimal");
  return /^\d+$/.test(text) && !Number.isSafeInteger(value) ? refuse(text, "has too many digits for a number") : value;
}

function dateOf(text: string, format: ColumnFormat): string {
  const ways = datesOf(text);
  if (ways.size > 0) return choose(text, ways, format.dateOrder, "dateOrder");
  if (/^\d{4}-\d\d-\d\d$/.test(text)) return text;
  const date = isoDate(text.replace(/(?<=\d)-(?=\p{L})|(?<=\p{L})-(?=\d)/gu, " "));
  return date?.length === 10
    ? date
    : refuse(text, "is not a date with a day and a four-digit year, such as 1816-05-27");
}

/** A day, a month or a year, in ISO form. */
export function partialDateOf(text: string, format: ColumnFormat): string {
  // Registers write an unknown month or day as 00.
  const plain = text.replace(/^(\d{4}(?:-\d\d)??)(?:-00)+$/, "$1").replace(/^(\d{4})\.0$/, "$1");
  if (/^\d{3,4}$/.test(plain)) return plain.padStart(4, "0");
  const spaced = plain.replace(/(?<=\d)-(?=\p{L})|(?<=\p{L})-(?=\d)/gu, " ");
  const isMonth = /^(\d{4}[-/]\d\d?|\p{L}{3,9}\.?,? \d{4})$/u.test(spaced);
  const month = isMonth ? isoDate(spaced) : isoDate(/^(\d\d?)[/.](\d{4})$/.exec(plain)?.slice(1).reverse().join("-"));
  if (month) return month;
  // `isoDate` would find the date inside "before 3 May 1820" or "1820-05-03 to 1821".
  const isOneDate = !/\d{4}.*\D\d{4}(?!\d)|^(c\b|ca\b|circa|ab|bef|aft|by\b|since|until)|\?/i.test(
    plain.replace(/[T ]\d\d?:\d\d.*/, ""),
  );
  return isOneDate ? dateOf(plain, format) : refuse(text, "is not one date, such as 1816, 1816-05 or 1816-05-27");
}

const CURRENCY = /^(?:[A-Z]{3}|[A-Z]{0,2}\p{Sc}|dollars|pounds|euros?)?$/u;
const CURRENCY_CODES = new Map(Object.entries({ "£": "GBP", "€": "EUR", US$: "USD", euro: "EUR", euros: "EUR" }));
const MULTIPLES = new Map(Object.entries({ k: 1e3, thousand: 1e3, m: 1e6, million: 1e6, bn: 1e9, billion: 1e9 }));

/** The number and currency of a sum such as "£1.5 million". Undefined unless it is just one sum. */
export function sumOf(text: string, format: ColumnFormat): { amount: number; currency?: string } | undefined {
  const sum = /^([^\d\s-]*)\s?(-?\d(?:[\d.,'’ ]*\d)?)\s?(?:(k|m|bn|thousand|million|billion)\b)?\s?([^\d\s]*)$/;
  const [, before = "", digits = "", multiple = "", after = ""] = sum.exec(text.slice(0, 100)) ?? [];
  const ways = numbersOf(digits);
  if (ways.size === 0 || (before && after) || !CURRENCY.test(before + after)) return undefined;
  const amount = Number(
    (choose(text, ways, format.decimal, "decimal") * (MULTIPLES.get(multiple) ?? 1)).toPrecision(15),
  );
  return { amount, currency: CURRENCY_CODES.get(before + after) ?? (before + after || undefined) };
}

export function booleanOf(cell: Cell): boolean {
  const text = textOf(cell);
  return YES.test(text) || (NO.test(text) ? false : refuse(cell, "is neither yes nor no"));
}

export function jsonOf(cell: Cell): unknown {
  try {
    return typeof cell === "string" ? JSON.parse(cell) : cell.value;
  } catch {
    return refuse(cell, "is not JSON");
  }
}

/** The items of a JSON list, or of text parted by "|", ";" or line ends. */
export function listOf(cell: Cell, separator = /[|;\n]/): Cell[] {
  const list = typeof cell !== "string" || /^\[\s*(".*"\s*)?\]$/s.test(cell) ? jsonOf(cell) : cell.split(separator);
  return [list].flat().flatMap((value): Cell[] => {
    if (typeof value !== "string") return value === null ? [] : [{ value }];
    return cleanText(value) ? [cleanText(value)] : [];
  });
}

function asType(cell: Cell, field: JsonSchema & { format?: string }, format: ColumnFormat): unknown {
  const text = textOf(cell);
  const choices = field.enum ?? (field.const === undefined ? undefined : [field.const]);
  if (choices) {
    const exact = choices.find((choice) => String(choice) === text);
    const choice = exact ?? choices.find((each) => lettersOf(text) && lettersOf(String(each)) === lettersOf(text));
    return choice ?? refuse(cell, `is not one of: ${choices.join(", ")}`);
  }
  if (field.type === "array") return listOf(cell).map((item) => typedValue(item, field.items ?? {}, format));
  if (field.type === "boolean") return booleanOf(cell);
  if (field.type === "object") return jsonOf(cell);
  if (field.format === "date") return dateOf(text, format);
  if (typeof cell !== "string") return field.type === "string" && typeof cell.value !== "object" ? text : cell.value;
  if (field.type === "number" || field.type === "integer") return numberOf(text, format, field.type === "integer");
  return text;
}

function alternativesOf(field: JsonSchema): JsonSchema[] {
  const members = field.anyOf ?? field.oneOf;
  if (members) return members.flatMap(alternativesOf);
  return Array.isArray(field.type) ? field.type.map((type) => ({ ...field, type })) : [field];
}

/**
 * Converts a cell to its field's schema type. Undefined for a marker such as "n/a" in a field that does not take text.
 */
export function typedValue(cell: Cell, field: JsonSchema, format: ColumnFormat): unknown {
  const alternatives = alternativesOf(field).filter(({ type }) => type !== "null");
  const takesAnyText = (each: JsonSchema): number => Number(each.type === "string" && !each.enum);
  let failure: unknown;
  for (const alternative of alternatives.sort((a, b) => takesAnyText(a) - takesAnyText(b))) {
    try {
      return asType(cell, alternative, format);
    } catch (error) {
      failure ??= error;
    }
  }
  if (failure && !NO_VALUE.test(textOf(cell))) throw failure;
  return undefined;
}
