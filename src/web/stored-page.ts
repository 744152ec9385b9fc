import { readFile } from "node:fs/promises";
import { blobPath } from "../board/blobs.ts";
import type { Corkboard } from "../board/corkboard.ts";
import { contentTypeOf } from "../board/fetch/content-type.ts";
import { getFodder } from "../board/fodder-list.ts";
import { structureOf } from "../board/locations.ts";
import type { Fodder } from "../board/records.ts";
import { readPageOffThread } from "../import/documents/read-off-thread.ts";
import type { Page } from "../read/read-page.ts";
import type { Fetched } from "../scrape/outcome.ts";

/**
 * A board stores only plain text. Markdown is rebuilt from the stored bytes if they still give that text, and links
 * always.
 */
async function pageOfFodder(board: Corkboard, fodder: Fodder, signal: AbortSignal | undefined): Promise<Page> {
  const { title, author, publisher, language, text } = fodder;
  const structure = structureOf(board, fodder.fodderId);
  const stored = {
    title,
    author,
    publisher,
    language,
    text,
    structure,
    date: fodder.publishedAt,
    pages: fodder.pageStarts,
  };
  const contentType = contentTypeOf(board, fodder.fodderId);
  const read = await readFile(blobPath(board, fodder.sha256 ?? ""))
    .then((bytes) => readPageOffThread(bytes, { url: fodder.finalUrl ?? fodder.url, contentType, signal }))
    .catch(() => undefined);
  const markdown = read?.text === text ? read.markdown : text;
  return { ...stored, markdown, format: read?.format ?? "text", links: read?.links ?? [], warnings: [] };
}

/** A source that the board already holds, as if it had just been fetched. */
export async function storedPage(
  board: Corkboard,
  fodderId: string,
  signal: AbortSignal | undefined,
): Promise<Fetched> {
  const fodder = getFodder(board, fodderId);
  const { url, via = "added", finalUrl, snapshotUrl, snapshotAt, fetchedAt } = fodder;
  const notes = [`This is the board's copy from ${fetchedAt?.slice(0, 10)}. Pass \`fresh\` to fetch it again.`];
  if (snapshotUrl) notes.push(`It was archived on ${snapshotAt?.slice(0, 10) ?? "an unknown date"}: ${snapshotUrl}`);
  const page = await pageOfFodder(board, fodder, signal);
  return { status: "ok", url, page, via, finalUrl, snapshotUrl, snapshotAt, notes, steps: [] };
}
