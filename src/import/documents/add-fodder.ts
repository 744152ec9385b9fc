import { z } from "zod";
import type { Corkboard } from "../../board/corkboard.ts";
import { queueSource, type SourceText, storeSource } from "../../board/fodder.ts";
import { getFodder } from "../../board/fodder-list.ts";
import { getNode } from "../../board/node-list.ts";
import type { Fodder } from "../../board/records.ts";
import { CorkboardError } from "../../errors.ts";
import { type Page, READER_VERSION } from "../../read/read-page.ts";
import { oneLine } from "../../text/printable.ts";
import { isWebUrl, sourceUrl } from "../../text/url.ts";
import { validate } from "../../text/validate.ts";
import { readDocument } from "./read-document.ts";

const NewFodder = z.strictObject({
  url: z.string().trim().min(1).max(8192),
  text: z.string().max(50_000_000).optional(),
  bytes: z.instanceof(Uint8Array).optional(),
  contentType: z.string().optional(),
  title: z.string().optional(),
  targetNodeIds: z.array(z.string()).default([]),
  private: z.boolean().optional(),
});
/**
 * A source for `addFodder`. Only `url` is required. `title` defaults to the document's own when `bytes` are read, and
 * `targetNodeIds` (the nodes it is about) to none. `contentType` helps to read `bytes`. Set `private` to mark it
 * private.
 */
export type NewFodder = Omit<z.input<typeof NewFodder>, "bytes"> & { bytes?: Uint8Array };

/** The fields of a parsed page that the board stores. */
export function textOfPage(page: Page): Omit<SourceText, "url" | "bytes" | "via"> {
  const { title, text, author, language } = page;
  return {
    title,
    text,
    author,
    language,
    publishedAt: page.date,
    pageStarts: page.pages,
    publisher: page.publisher,
    structure: page.structure,
    wordBoxes: page.wordBoxes,
    readerVersion: READER_VERSION,
  };
}

/**
 * Adds a source: `text` is stored as given, `bytes` are read as a document, and a bare `url` joins the fetch queue.
 * Throws for invalid fields, an unknown target node, unreadable `bytes`, or a bare `url` that is not http(s).
 */
export async function addFodder(board: Corkboard, fodder: NewFodder): Promise<Fodder> {
  const { text, bytes, contentType, ...input } = validate(NewFodder, fodder, "The source");
  const url = sourceUrl(input.url);
  const address = { ...input, url, targetNodeIds: input.targetNodeIds.map((id) => getNode(board, id).nodeId) };
  const store = (content: Omit<SourceText, "url" | "via">): Fodder => {
    const title = input.title ?? content.title;
    return getFodder(board, storeSource(board, { ...content, ...address, title, contentType, via: "added" }).fodderId);
  };
  if (text !== undefined) return store({ text, bytes: bytes ?? Buffer.from(text) });
  if (bytes) return store({ ...textOfPage(await readDocument(board, bytes, { url, contentType })), bytes });
  if (isWebUrl(url)) return getFodder(board, queueSource(board, address).fodderId);
  throw new CorkboardError("invalid_input", `"${oneLine(url, 100)}" cannot be fetched. Give its text or bytes too.`);
}
