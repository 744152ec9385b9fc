import { getFodder, storedSources } from "../board/fodder-list.ts";
import { getMemo, listMemos } from "../board/memo-list.ts";
import { DEFAULT_PAGE_SIZE, type Paged, pageOf } from "../board/paging.ts";
import { CorkboardError } from "../errors.ts";
import { oneLine } from "../text/printable.ts";
import { cite } from "./memo-text.ts";
import type { Host } from "./operation.ts";
import { withContext } from "./run.ts";

interface Resource {
  uri: string;
  name: string;
  mimeType: string;
}

/** Lists a board's sources and then its memos, each with a URI. Empty if there is no board. */
export function listResources(host: Host, after = ""): Promise<Paged<Resource>> {
  return withContext(host, async (context) => {
    const board = await context.optionalBoard();
    if (!board) return { items: [] };
    const { includePrivate } = context;
    // Source ids start with "f" and memo ids with "m", so one cursor serves both.
    const load = (limit: number): Resource[] => [
      ...storedSources(board, { after, limit, includePrivate }).map(({ fodderId, title, url }) => {
        return { uri: `corkboard://source/${fodderId}`, name: title || url, mimeType: "text/plain" };
      }),
      ...listMemos(board, { after, limit, includePrivate, statementLimit: 1 }).map((memo) => {
        const name = oneLine(`${cite(board, memo).targetNames.join(", ")}: ${memo.meta.kind ?? "memo"}`, 200);
        return { uri: `corkboard://memo/${memo.memoId}`, name, mimeType: "application/json" };
      }),
    ];
    return pageOf({ limit: DEFAULT_PAGE_SIZE }, load, ({ uri }) => uri.split("/").at(-1) ?? "");
  });
}

export function readResource(host: Host, uri: string): Promise<{ mimeType: string; text: string }> {
  return withContext(host, async (context) => {
    const [, kind, id] = uri.match(/^corkboard:\/\/(source|memo)\/(\w+)$/) ?? [];
    if (!id) throw new CorkboardError("not_found", "A resource is corkboard://source/ID or corkboard://memo/ID.");
    const board = await context.board();
    const visibility = { includePrivate: context.includePrivate };
    if (kind === "source") return { mimeType: "text/plain", text: getFodder(board, id, visibility).text };
    return { mimeType: "application/json", text: JSON.stringify(cite(board, getMemo(board, id, visibility))) };
  });
}
