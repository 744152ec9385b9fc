import type { Corkboard } from "../board/corkboard.ts";
import type { Backlog } from "../board/identity/backlog.ts";
import type { Paged, PageOptions } from "../board/paging.ts";

/** Work that is waiting, as `triage` and `coverage` show it. The mention index is fresh when either is called. */
export interface Queue<Item = unknown> {
  name: string;
  /** What is in it and what to do about it, in one sentence. */
  summary: string;
  /** What `page` would otherwise work off first, with no progress shown. */
  backlogs?: Backlog[];
  /** Must take about the same time on a board of any size, so read a stored counter. */
  count(board: Corkboard): number;
  page(
    board: Corkboard,
    options: PageOptions & { acceptNSquared?: boolean; focus?: string[]; kind?: string; statementLimit?: number },
  ): Promise<Paged<Item>>;
  render(item: Item): string;
}

export function defineQueue<Item>(queue: Queue<Item>): Queue<Item> {
  return queue;
}
