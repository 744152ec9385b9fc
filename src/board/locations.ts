import { countLeading } from "../text/binary-search.ts";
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

interface Location {
  readonly location?: string;
  readonly ocr?: true;
}

/** A source's guide or, if it is short, the location at each of its `starts`, which takes a fraction of the memory. */
type Known = { stamp: string } & ({ guide: Guide } | { starts: number[]; locations: Location[] });

const SHORT_SOURCE_PLACES = 30;
const MOST_CACHED_PLACES = 600_000;
/** What a source itself takes in memory, counted in places. */
const PLACES_PER_SOURCE = 10;

interface Cache {
  sources: Map<string, Known>;
  /** One copy of each that a short source has. */
  locations: Map<string, Location>;
  places: number;
}
const caches = new WeakMap<Corkboard, Cache>();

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
    places: outlineOf(row?.text ?? "", marks.get("heading") ?? []),
    marks,
    ocr: structure.ocr,
  };
}

/** The last item that starts at or before the offset. */
function holding<Item extends { start: number }>(items: Item[], offset: number): Item | undefined {
  return items[countLeading(items, ({ start }) => start <= offset) - 1];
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

function locateIn(guide: Guide, offset: number): Location {
  const isOcr = guide.ocr?.pages.includes(pageOf(guide, offset) ?? 1);
  return { location: locationIn(guide, offset), ocr: isOcr || undefined };
}

// What is kept is cloned, because a label that is a slice of the text would keep all of it in memory.
function read(board: Corkboard, fodderId: string, stamp: string, cache: Cache): Known {
  const guide = readGuide(board, fodderId);
  const places = [guide.pages, guide.places, ...guide.marks.values()].flat();
  cache.places += PLACES_PER_SOURCE + places.length;
  if (places.length > SHORT_SOURCE_PLACES) return { stamp, guide: { ...guide, places: structuredClone(guide.places) } };
  const starts = [...new Set([0, ...places.map(({ start }) => start)])].sort((a, b) => a - b);
  const locations = starts.map((start) => {
    const found = locateIn(guide, start);
    const key = JSON.stringify(found);
    if (!cache.locations.has(key)) cache.locations.set(key, structuredClone(found));
    return cache.locations.get(key) as Location;
  });
  return { stamp, starts, locations };
}

/**
 * For a cache of what is known about a source. An id comes back with other text after a purge, and an old source gains
 * a structure when it is read again.
 */
export function stampOf(board: Corkboard, fodderId: string): string | undefined {
  return board.db.value(
    `SELECT substr(text_sha256, 1, 16) || EXISTS (SELECT 1 FROM fodder_structure s WHERE s.fodder_id = fodder.fodder_id)
     FROM fodder WHERE fodder_id = ?`,
    fodderId,
  );
}

function knownOf(board: Corkboard, fodderId: string): Known | undefined {
  const stamp = stampOf(board, fodderId);
  if (stamp === undefined) return undefined;
  let cache = caches.get(board);
  const known = cache?.sources.get(fodderId);
  if (known?.stamp === stamp) return known;
  if (!cache || cache.places > MOST_CACHED_PLACES) {
    cache = { sources: new Map(), locations: new Map(), places: 0 };
    caches.set(board, cache);
  }
  const fresh = read(board, fodderId, stamp, cache);
  cache.sources.set(fodderId, fresh);
  return fresh;
}

/**
 * Where a reader finds an offset of a source, such as "p. 12, line 4" or "Chapter IV, para. 7", and whether the text
 * there was read by OCR, and so may differ from the page.
 */
export function locate(board: Corkboard, fodderId: string, offset: number): Location {
  const known = knownOf(board, fodderId);
  if (!known) return {};
  if ("guide" in known) return locateIn(known.guide, offset);
  return known.locations[countLeading(known.starts, (start) => start <= offset) - 1] ?? {};
}
