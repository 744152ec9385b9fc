const MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
const YEAR_FIRST = /^(?:D:)?(\d{4})(?:[-/.](\d\d?)(?:[-/.](\d\d?))?(?!\d)|(\d\d)(\d\d)|$)/;
const DOTTED = /^(\d\d?)\.\s?(\d\d?)\.\s?(\d{4})/;
const SPELLED = new RegExp(
  `(?:\\b(\\d\\d?)(?:st|nd|rd|th|\\.)? )?\\b(${MONTHS.join("|")})[a-z]*\\.?,? (?:(\\d\\d?)(?:st|nd|rd|th)?,? )?(\\d{4})`,
  "i",
);

/** Converts a date to ISO 8601 with no time zone shift. An ambiguous one, like "01/02/2024", gives undefined. */
export function isoDate(written: string | undefined): string | undefined {
  const text = written?.trim().slice(0, 80) ?? "";
  const numeric = YEAR_FIRST.exec(text);
  if (numeric) return format(numeric[1], numeric[2] ?? numeric[4], numeric[3] ?? numeric[5]);
  const dotted = DOTTED.exec(text);
  if (dotted) return format(dotted[3], dotted[2], dotted[1]);
  const spelled = SPELLED.exec(text);
  if (!spelled) return undefined;
  return format(spelled[4], String(MONTHS.indexOf(spelled[2]?.toLowerCase() ?? "") + 1), spelled[1] ?? spelled[3]);
}

function format(year = "", month?: string, day?: string): string | undefined {
  const date = new Date(Date.UTC(Number(year), Number(month ?? 1) - 1, Number(day ?? 1)));
  // Programs write years such as 0001 and 0101 for "unknown".
  if (Number(year) < 1000 || Number(year) > 2200 || date.getUTCMonth() !== Number(month ?? 1) - 1) return undefined;
  return [year, month, day].flatMap((part) => part?.padStart(2, "0") ?? []).join("-");
}
