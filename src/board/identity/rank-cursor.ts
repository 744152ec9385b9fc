import { z } from "zod";
import { CorkboardError } from "../../errors.ts";

/** An item's sort key in a ranked queue, lowest first. It stays valid as a cursor when items leave the queue. */
export type Rank = (number | string)[];

export function compareRanks(a: Rank, b: Rank): number {
  const at = a.findIndex((value, index) => value !== b[index]);
  return at < 0 ? 0 : (a[at] ?? 0) < (b[at] ?? 0) ? -1 : 1;
}

export function cursorAt(rank: Rank): string {
  return Buffer.from(JSON.stringify(rank)).toString("base64url");
}

export function parseCursor(after: string | undefined, length: number): Rank | undefined {
  if (!after) return undefined;
  try {
    return z
      .array(z.union([z.number(), z.string()]))
      .length(length)
      .parse(JSON.parse(Buffer.from(after, "base64url").toString()));
  } catch {
    throw new CorkboardError("invalid_input", "`after` is not the `next` of a page of this queue.");
  }
}
