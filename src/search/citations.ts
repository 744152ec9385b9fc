import { z } from "zod";
import type { Corkboard } from "../board/corkboard.ts";
import { queueSource } from "../board/fodder.ts";
import { wasRemoved } from "../board/remove/removed-sources.ts";
import { type Cost, Failure, rethrowBilled } from "./failure.ts";
import { isUsable, tidyLinks } from "./links.ts";
import { type Cited, ResultLink } from "./provider.ts";

export const CitedLink = ResultLink.omit({ text: true, partialText: true, sitelinks: true });
export type CitedLink = z.infer<typeof CitedLink>;

export const Queued = z
  .array(z.string())
  .optional()
  .describe("With `queue`: the cited pages, as sources of the board.");

/** A provider's answer, keeping only citations with a usable web address. */
export async function tidyCited<Reply extends Cited & Cost>(reply: Reply): Promise<Reply> {
  if (!reply.text.trim()) rethrowBilled(reply)(new Failure("malformed", "The reply has no text."));
  const links = await tidyLinks(reply.citations.filter(isUsable));
  return { ...reply, citations: links.map((link) => CitedLink.parse(link)) };
}

/** Queues only addresses and titles: a page must be fetched before it can be evidence. */
export function queueCitations(board: Corkboard, citations: CitedLink[]): string[] {
  const wanted = citations.filter(({ url }) => !wasRemoved(board, url));
  return board.db.write(() => wanted.map(({ url, title }) => queueSource(board, { url, title }).fodderId));
}
