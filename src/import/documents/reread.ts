import { readFile } from "node:fs/promises";
import { blobPath } from "../../board/blobs.ts";
import type { Corkboard } from "../../board/corkboard.ts";
import { contentTypeOf } from "../../board/fetch/content-type.ts";
import { placeOfSource } from "../../board/files/origins.ts";
import { idsToReread, leaveRereadQueue } from "../../board/files/rereading.ts";
import { getFodder } from "../../board/fodder-list.ts";
import type { Fodder } from "../../board/records.ts";
import { formatOf } from "../../read/format.ts";
import type { ReadOptions } from "../../read/page.ts";
import { failed, type Origin, placeOf, skipped } from "./entry.ts";
import { nameOfUrl } from "./file-urls.ts";
import { FileStore, type FileToStore, type IngestResult } from "./store-files.ts";
import { budgetFor, documentsIn } from "./unpack.ts";

interface RereadOptions extends Omit<ReadOptions, "url" | "contentType"> {
  /** Default: the sources in the queue. */
  fodderIds?: string[];
  /** Every source that an earlier reader read. */
  all?: boolean;
  includePrivate: boolean;
}

async function* documentsOfSource(board: Corkboard, source: Fodder, toCome: number): AsyncGenerator<FileToStore> {
  const { fodderId, url, via, finalUrl, snapshotUrl, snapshotAt } = source;
  const place = placeOfSource(board, fodderId);
  const origin: Origin = {
    ...{ name: nameOfUrl(url), place: place ?? placeOf(url), given: placeOf(url), folders: [], depth: 0 },
    ...{ isPrivate: source.private, isNamed: true, isStored: place === undefined },
  };
  const bytes = await readFile(blobPath(board, source.sha256 ?? "")).catch(() => undefined);
  if (!bytes) {
    yield { file: failed(origin, "the board no longer has its original. Ingest or scrape it again"), toCome };
    return;
  }
  const contentType = contentTypeOf(board, fodderId);
  if (source.pageStarts && formatOf(bytes, { url, contentType }) === "html") {
    const reason = "the board kept the original of only its first page. Scrape it again, with `fresh`";
    yield { file: skipped(origin, reason), toCome };
    return;
  }
  const known = { url, via, finalUrl, snapshotUrl, snapshotAt, contentType };
  for await (const found of documentsIn(
    { ...origin, size: bytes.length, chunks: () => [bytes] },
    budgetFor(bytes.length),
  )) {
    yield { file: found, known: found.depth === 0 ? known : undefined, toCome };
  }
}

/**
 * Reads sources again from the bytes that the board kept. Other text becomes a new version, which counts as the same
 * source. The old text stays, with its memos and their reviews.
 */
export async function reread(board: Corkboard, options: RereadOptions): Promise<IngestResult> {
  const { includePrivate } = options;
  const named = options.fodderIds?.map((reference) => getFodder(board, reference, { includePrivate }).fodderId);
  const ids = named?.length ? named : idsToReread(board, options);
  async function* documents(): AsyncGenerator<FileToStore> {
    for (const [done, fodderId] of ids.entries()) {
      yield* documentsOfSource(board, getFodder(board, fodderId), ids.length - done - 1);
    }
  }
  const result = await new FileStore(board, "reread", options).storeAll(documents());
  // A mailbox has no new version, only new sources. A file that failed is now in the list of files not read.
  if (!result.cancelled) leaveRereadQueue(board, ids);
  return result;
}
