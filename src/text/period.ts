type Fields = Record<string, unknown>;

/** Dates are YYYY, YYYY-MM or YYYY-MM-DD. An absent end is open. */
export interface Period {
  start?: string;
  end?: string;
}

const DATE_FIELD =
  /^(date|year|when|since|from|start(ed)?|began|published)(_?(at|on|date|year))?$|(_d|D)ate$|(_y|Y)ear$/;
const END_FIELD = /^(until|end(ed)?)(_?(at|on|date|year))?$/i;
const ISO_DATE = /^(\d{3,4})(-(?:0[1-9]|1[0-2])(?:-(?:0[1-9]|[12]\d|3[01]))?)?(?:$|T)/;

function parseDate(value: unknown): string | undefined {
  if (typeof value !== "string" && typeof value !== "number") return undefined;
  const text = String(value).trim();
  const [, year, rest = ""] = ISO_DATE.exec(text) ?? /\b([12]\d{3})s?\b/.exec(text) ?? [];
  return year && year.padStart(4, "0") + rest;
}

/** When a claim's event took place or its tie began. Of a date in words, such as "spring 1816", the year. */
export function dateOf(meta: Fields): string | undefined {
  const fields = ["from", "date", ...Object.keys(meta).filter((key) => DATE_FIELD.test(key) && !END_FIELD.test(key))];
  return fields.map((key) => parseDate(meta[key])).find(Boolean);
}

export function periodOf(meta: Fields): Period {
  const ends = Object.keys(meta).filter((key) => END_FIELD.test(key));
  return { start: dateOf(meta), end: ends.map((key) => parseDate(meta[key])).find(Boolean) };
}

/** Whether `date` may be on or before `limit`. "1816" may be before "1816-05". */
function mayBeBy(date: string | undefined, limit: string | undefined): boolean {
  return date === undefined || limit === undefined || date <= limit || date.startsWith(limit);
}

/** What is asked for: the board as of `end` or, with a `start`, during a period. */
export interface TimeWindow {
  start?: string;
  end?: string;
}

/** Reads "1816-05" or "1816..1820". Either end of a period may be left out. */
export function parseWindow(text: string): TimeWindow | undefined {
  const ends = text.trim().split(/\s*(?:\.\.|\/|–)\s*/);
  const dates = ends.map((end) => (/^\d{4}(-\d\d){0,2}$/.test(end) && ISO_DATE.test(end) ? end : undefined));
  if (ends.length > 2 || !dates.some(Boolean) || ends.some((end, at) => end !== "" && !dates[at])) return undefined;
  const [start, end] = dates;
  if (ends.length === 1) return { end: start };
  return mayBeBy(start, end) ? { start, end } : undefined;
}

/**
 * Whether a memo belongs to a time, given its statements' periods. Undefined if none has a date. An event must have
 * happened by then, or within the period. Anything else must have begun, and lasts until a statement ends it.
 */
export function holdsIn(window: TimeWindow, isEvent: boolean, periods: Period[]): boolean | undefined {
  const dated = periods.filter(({ start, end }) => start ?? end);
  if (dated.length === 0) return undefined;
  const ends = dated.flatMap(({ end }) => end ?? []).sort();
  return dated.some(({ start, end }) => {
    if (isEvent) return mayBeBy(start ?? end, window.end) && mayBeBy(window.start, end ?? start);
    const ended = end ?? ends.find((other) => mayBeBy(start, other));
    return mayBeBy(start, window.end) && mayBeBy(window.start ?? window.end, ended);
  });
}
