import { z } from "zod";
import type { Corkboard } from "../board/corkboard.ts";
import { getFodder } from "../board/fodder-list.ts";
import { withholderOf } from "../board/privacy/gate.ts";
import { CorkboardError } from "../errors.ts";
import { pageStrip } from "../import/documents/page-strip.ts";
import type { LongCallOptions } from "../progress.ts";
import { validate } from "../text/validate.ts";
import { WITHHOLDS_NOTHING } from "../text/withhold.ts";
import { stripKey, type ViewMemo, type ViewSource } from "./data.ts";

export const PageStrips = z.enum(["some", "all", "none"]);
export type PageStrips = z.infer<typeof PageStrips>;

/** What "some" allows. */
const MOST = { strips: 50, chars: 2_000_000 };

const Offset = z.coerce.number().int().min(0);
const StripRequest = z.object({ fodderId: z.string(), start: Offset, end: Offset });

/** A picture can show a private name that its text lacks, as where OCR misread it. So none is shown beside a secret. */
export function mayShowPages(board: Corkboard, includePrivate: boolean): boolean {
  return withholderOf(board, includePrivate) === WITHHOLDS_NOTHING;
}

/** The quotes that could have a picture, by `stripKey`. The lowest rank is drawn first. */
export type WantedStrips = Map<string, { fodderId: string; start: number; end: number; rank: number }>;

/** Those read by OCR come first, and claims before leads. */
export function addWantedStrips(wanted: WantedStrips, memos: ViewMemo[], sources: ViewSource[]): void {
  for (const { lead, statements } of memos) {
    for (const { source = -1, excerpts } of statements) {
      const { id: fodderId = "", hasPages } = sources[source] ?? {};
      for (const excerpt of hasPages ? excerpts : []) {
        const { start, end, ocr, context } = excerpt;
        const [key, rank] = [stripKey(source, excerpt), Number(!ocr) + 2 * Number(lead) + 4 * Number(!!context)];
        if (rank < (wanted.get(key)?.rank ?? Number.POSITIVE_INFINITY)) wanted.set(key, { fodderId, start, end, rank });
      }
    }
  }
}

/** Pictures of the quotes on their pages. */
export async function drawStrips(
  board: Corkboard,
  wanted: WantedStrips,
  { pageStrips = "some", signal, onProgress }: LongCallOptions & { pageStrips?: PageStrips },
): Promise<{ strips: Record<string, string>; leftOut: number }> {
  const count = { all: wanted.size, some: MOST.strips, none: 0 }[pageStrips];
  const chosen = [...wanted].sort(([, a], [, b]) => a.rank - b.rank).slice(0, count);
  const strips: Record<string, string> = {};
  let [done, chars] = [0, 0];
  for (const [key, { fodderId, start, end }] of chosen) {
    signal?.throwIfAborted();
    const png = Buffer.from((await pageStrip(board, fodderId, { start, end })) ?? []).toString("base64");
    chars += png.length;
    if (pageStrips === "some" && chars > MOST.chars) break;
    if (png) strips[key] = png;
    done++;
    onProgress?.({ step: "view", done, total: chosen.length });
  }
  return { strips, leftOut: wanted.size - done };
}

/** One strip for the live page, which asks `GET /api/viewer_strip?fodderId=…&start=…&end=…`. */
export async function viewerStrip(board: Corkboard, query: unknown, includePrivate: boolean): Promise<{ png: string }> {
  const { fodderId: reference, ...span } = validate(StripRequest, query, "The request");
  const { fodderId } = getFodder(board, reference, { includePrivate });
  if (!mayShowPages(board, includePrivate)) {
    throw new CorkboardError("forbidden", "Pages are not shown while the board has private names.");
  }
  const png = await pageStrip(board, fodderId, span);
  if (!png) throw new CorkboardError("not_found", "This page cannot be drawn. Its file is gone, or needs a password.");
  return { png: Buffer.from(png).toString("base64") };
}
