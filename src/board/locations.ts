import { outlineOf, type Place } from "../text/outline.ts";
import { oneLine } from "../text/printable.ts";
import { type Mark, Structure } from "../text/structure.ts";
import type { Corkboard } from "./corkboard.ts";

/** What is needed to locate any offset of a source, without its text. */
interface Guide {
  pages: { start: number; number: number }[];
  places: Place[];
  marks: Map<Mark["unit"], Mark[]>;
  ocr: Structure["ocr"];
}

const MOST_CACHED_PLACES = 300_000;
const caches = new WeakMap<Corkboard, { guides: Map<string, Guide>; places: number }>();

export function structureOf(board: Corkboard, fodderId: string): Structure {
  const json = board.db.value<string>("SELECT structure FROM fodder_structure WHERE fodder_id = ?", fodderId);
  return json === undefined ? {} : Structure.parse(JSON.parse(json));
}

function readGuide(board: Corkboard, fodderId: string): Guide {
  const sql = "SELECT page_starts AS pageStarts, text FROM fodder WHERE fodder_id = ?";
  const row = board.db.get<{ pageStarts: string | null; text: string }>(sql, fodderId);
  const structure = structureOf(board, fodderId);
  const marks: Guide["marks"] = new Map();
  for (const mark of structure.marks?.sort((a, b) => a.start - b.start) ?? []) {
    if (!marks.get(mark.unit)?.push(mark)) marks.set(mark.unit, [mark]);
  }
  return {
    pages: (JSON.parse(row?.pageStarts ?? "[]") as number[]).map((start, at) => ({ start, number: at + 1 })),
    // Cloned, because a label that is a slice of the text would keep all of it in memory.
    places: structuredClone(outlineOf(row?.text ?? "", marks.get("heading") ?? [])),
    marks,
    ocr: structure.ocr,
  };
}

function guideTo(board: Corkboard, fodderId: string): Guide | undefined {
  // An id comes back with other text after a purge, and an old source gains a structure when it is read again.
  const key = board.db.value<string>(
    `SELECT fodder_id || text_sha256 || EXISTS (SELECT 1 FROM fodder_structure s WHERE s.fodder_id = fodder.fodder_id)
     FROM fodder WHERE fodder_id = ?`,
    fodderId,
  );
  if (key === undefined) return undefined;
  let cache = caches.get(board);
  const known = cache?.guides.get(key);
  if (known) return known;
  if (!cache || cache.places > MOST_CACHED_PLACES) {
    cache = { guides: new Map(), places: 0 };
    caches.set(board, cache);
  }
  const guide = readGuide(board, fodderId);
  cache.guides.set(key, guide);
  cache.places += [...guide.marks.values()].reduce((sum, marks) => sum + marks.length, guide.places.length + 10);
  return guide;
}

/** The last item that starts at or before the offset. */
function holding<Item extends { start: number }>(items: Item[], offset: number): Item | undefined {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((items[middle]?.start ?? 0) <= offset) low = middle + 1;
    else high = middle;
  }
  return items[low - 1];
}

function pageOf({ pages, marks }: Guide, offset: number): number | undefined {
  return holding(marks.get("note") ?? [], offset)?.page ?? (holding(pages, offset) ?? pages[0])?.number;
}

function locationIn(guide: Guide, offset: number): string | undefined {
  const label = (unit: Mark["unit"]): string => oneLine(holding(guide.marks.get(unit) ?? [], offset)?.label ?? "", 80);
  const named = (unit: Mark["unit"]): string => label(unit) && `${unit} ${label(unit)}`;
  const place = holding(guide.places, offset) ?? guide.places[0];
  const page = pageOf(guide, offset);
  const note = label("note") || place?.note;
  const exact = [page && `p. ${page}`, named("sheet"), named("slide"), named("row"), named("line"), label("time")];
  // A label such as "comment 2" or "header" says what it is.
  if (note) exact.push(/^\p{L}{4}/u.test(note) ? note : `note ${note}`);
  // A note may be printed far from its chapter. A page, sheet or slide is found without its heading.
  const chapter = label("note") ? undefined : place?.chapter;
  const heading = page || note || label("sheet") || label("slide") ? undefined : place?.heading;
  const paragraph = !exact.some(Boolean) && place?.paragraph && `para. ${place.paragraph}`;
  return [chapter, heading, ...exact, paragraph].filter(Boolean).join(", ") || undefined;
}

/**
 * Where a reader finds an offset of a source, such as "p. 12, line 4" or "Chapter IV, para. 7", and whether the text
 * there was read by OCR, and so may differ from the page.
 */
export function locate(board: Corkboard, fodderId: string, offset: number): { location?: string; ocr?: true } {
  const guide = guideTo(board, fodderId);
  if (!guide) return {};
  const isOcr = guide.ocr?.pages.includes(pageOf(guide, offset) ?? 1);
  return { location: locationIn(guide, offset), ocr: isOcr || undefined };
}
