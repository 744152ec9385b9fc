import type { Meta } from "../board/records.ts";

const DATE_FIELD =
  /^(date|year|when|since|from|start(ed)?|began|published)(_?(at|on|date|year))?$|(_d|D)ate$|(_y|Y)ear$/;
const ISO_DATE = /^(\d{3,4})(-(?:0[1-9]|1[0-2])(?:-(?:0[1-9]|[12]\d|3[01]))?)?(?:$|T)/;

function parseDate(value: unknown): string | undefined {
  if (typeof value !== "string" && typeof value !== "number") return undefined;
  const text = String(value).trim();
  const [, year, rest = ""] = ISO_DATE.exec(text) ?? /\b([12]\d{3})s?\b/.exec(text) ?? [];
  return year && year.padStart(4, "0") + rest;
}

/** When a memo's event took place, as YYYY, YYYY-MM or YYYY-MM-DD. Of a date in words, such as "spring 1816", the year. */
export function dateOf(meta: Meta): string | undefined {
  const fields = ["date", ...Object.keys(meta).filter((key) => DATE_FIELD.test(key))];
  return fields.map((key) => parseDate(meta[key])).find(Boolean);
}
