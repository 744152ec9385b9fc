import { periodOf } from "../../text/period.ts";

const MONTHS = "January February March April May June July August September October November December".split(" ");

/** "1816-05-27" as "27 May 1816". */
export function dateInWords(date: string): string {
  const [year, month, day] = date.slice(0, 10).split("-");
  return [day && Number(day), month && MONTHS[Number(month) - 1], year].filter(Boolean).join(" ");
}

/** When a statement says it was. A date in words, such as "spring 1816", stays as it is. */
export function whenOf(meta: Record<string, unknown>): string {
  const { start, end } = periodOf(meta);
  const written = (given: unknown, date: string): string => {
    return typeof given === "string" && !/^\d{3,4}(-\d\d){0,2}(T|$)/.test(given) ? given : dateInWords(date);
  };
  const [from, until] = [start && written(meta.from ?? meta.date, start), end && written(meta.until, end)];
  if (from && until) return from === until ? from : `${from} to ${until}`;
  if (until) return `Until ${until}`;
  return from && meta.from !== undefined ? `From ${from}` : (from ?? "");
}
