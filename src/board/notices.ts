import type { Corkboard } from "./corkboard.ts";

const notices = new WeakMap<Corkboard, Set<string>>();

/** Tells the caller of the current operation something that is not part of its result. Each operation opens its own board. */
export function addNotice(board: Corkboard, notice: string): void {
  notices.set(board, (notices.get(board) ?? new Set<string>()).add(notice));
}

export function noticesOf(board: Corkboard): string[] {
  return [...(notices.get(board) ?? [])];
}
