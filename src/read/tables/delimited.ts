import { type Options, parse } from "csv-parse/sync";
import { CorkboardError, codeOf, messageOf } from "../../errors.ts";
import { checkMarks, checkTableSize, cleanText, HEADER_WITHIN_ROWS, type Row } from "./table.ts";

const DELIMITERS = [",", ";", "\t", "|"];
const SAMPLE_CHARS = 65_536;
/** Excel's way of naming the delimiter. */
const DECLARED = /^"?sep=(.)"?[,;\t]*\n/i;

/** Keeps its cells in one string, which takes a third of the memory. A decoded file holds no NUL. */
class PackedRow implements Row {
  readonly number: number;
  readonly #packed: string;

  constructor(number: number, cells: string[]) {
    this.number = number;
    this.#packed = cells.join("\0");
  }

  get cells(): string[] {
    return this.#packed.split("\0");
  }
}

function parseRows(text: string, delimiter: string, options: Options): Row[] {
  const rows: Row[] = [];
  let number = 0;
  const keep = (record: string[]): null => {
    number++;
    const cells = record.slice(0, record.findLastIndex((cell) => cell !== "") + 1);
    checkTableSize(cells.length, "columns");
    const cleaned = cells.map((cell) => cleanText(cell.replace(/^="(.*)"$/s, "$1")));
    if (cleaned.some(Boolean)) checkTableSize(rows.push(new PackedRow(number, cleaned)) - HEADER_WITHIN_ROWS, "rows");
    return null;
  };
  const lenient = { relax_quotes: true, relax_column_count: true, record_delimiter: "\n", ltrim: true };
  try {
    parse(text, { ...lenient, ...options, delimiter, on_record: keep });
  } catch (error) {
    if (error instanceof CorkboardError) throw error;
    // Text after a closing quote, as in `"Bud" Abbott`, is refused only while spaces there are trimmed.
    if (options.rtrim && codeOf(error) !== "CSV_QUOTE_NOT_CLOSED") return parseRows(text, delimiter, {});
    const problem =
      codeOf(error) === "CSV_QUOTE_NOT_CLOSED" ? 'a quotation mark (") is never closed' : messageOf(error);
    throw new CorkboardError("invalid_input", `Row ${number + 1}: ${problem}.`);
  }
  return rows;
}

/** The delimiter whose first rows get the highest `score`, if that is above 0. Lines must end in "\n". */
export function findDelimiter(text: string, score: (rows: Row[]) => number): string | undefined {
  const declared = DECLARED.exec(text)?.[1];
  if (declared) return declared;
  const sample = text.slice(0, SAMPLE_CHARS);
  const scored = DELIMITERS.map((delimiter) => {
    const lines = sample.split("\n").map((line, at) => {
      return { number: at + 1, cells: line.split(delimiter).map((cell) => cleanText(cell.replaceAll('"', ""))) };
    });
    return { delimiter, score: score(lines.filter(({ cells }) => cells.length > 1 && cells.some(Boolean))) };
  });
  const [best] = scored.sort((a, b) => b.score - a.score);
  return best && best.score > 0 ? best.delimiter : undefined;
}

/** The rows that hold something, numbered as a spreadsheet shows them. */
export function readDelimited(text: string, delimiter: string): Row[] {
  checkMarks(text, [delimiter, "\n"]);
  return parseRows(text.replace(DECLARED, ""), delimiter, { rtrim: true });
}
