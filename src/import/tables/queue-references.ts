import type { Corkboard } from "../../board/corkboard.ts";
import { queueSource } from "../../board/fodder.ts";
import { CorkboardError } from "../../errors.ts";
import { addressIn, addressOf, type BibliographyEntry } from "../../read/tables/citations.ts";
import { textOf } from "../../read/tables/table.ts";
import { oneLine } from "../../text/printable.ts";
import { sourceUrl } from "../../text/url.ts";
import { headersOf, lettersOf } from "./columns.ts";
import type { ReadFileOptions, Table } from "./find-table.ts";
import type { ImportCounts } from "./options.ts";
import { Problems } from "./problems.ts";

const ADDRESS = /^(urls?|link|doi)$/;
/** Where CSL-JSON and Zotero's CSV may hold an arXiv number or a DOI. */
const REMARK = /^(number|note|extra|containertitle|publicationtitle|archivelocation)$/;

/** The works in a table that has addresses and no names, such as CSL-JSON or Zotero's CSV. */
export function referencesOf({ columns, rows, unit }: Table, notes: string[]): BibliographyEntry[] {
  const problems = new Problems(unit);
  const where = (header: RegExp, role?: string): number[] =>
    columns.flatMap((column, at) =>
      column.role === role || (column.role === "field" && header.test(lettersOf(column.target))) ? at : [],
    );
  const addresses = where(ADDRESS, "url").sort(
    (a, b) => Number(columns[b]?.role === "url") - Number(columns[a]?.role === "url"),
  );
  const [remarks, [title = -1]] = [where(REMARK), where(/^title$/, "title")];
  const references = rows.map(({ number, cells }) => {
    const written = addresses.map((at) => textOf(cells[at])).filter(Boolean);
    const url =
      written.map(addressOf).find(Boolean) ??
      addressIn([...written, ...remarks.map((at) => textOf(cells[at]))].join(" "));
    problems.attempt(number, () => {
      if (written[0] && !url)
        throw new CorkboardError("invalid_input", `"${oneLine(written[0], 80)}" is not a URL or a DOI`);
    });
    return { number, url, title: textOf(cells[title]) };
  });
  problems.throwIfAny();
  const unread = columns.filter(
    ({ role }, at) => role === "field" && !addresses.includes(at) && rows.some(({ cells }) => cells[at]),
  );
  if (unread.length > 0) notes.push(`Read as a list of sources. Left out: ${headersOf(unread)}.`);
  return references;
}

export function queueReferences(
  board: Corkboard,
  references: BibliographyEntry[],
  unit: string,
  options: ReadFileOptions,
): ImportCounts {
  if (references.length === 0) throw new CorkboardError("unreadable", "It holds no references.");
  const counts: ImportCounts = { holds: "sources", added: 0, updated: 0, unchanged: 0, skipped: 0 };
  for (const { number, title, url } of references) {
    if (url === undefined) {
      counts.skipped++;
      options.notes.push(
        `${unit} ${number}: "${oneLine(title, 60)}" has no URL or DOI. If you have a copy, \`ingest\` it.`,
      );
    } else {
      const { isNew } = queueSource(board, { url: sourceUrl(url), title, private: options.private });
      counts[isNew ? "added" : "unchanged"]++;
    }
  }
  return counts;
}
