import { z } from "zod";
import type { Corkboard } from "./corkboard.ts";
import { readInfo, writeInfo } from "./info.ts";

// After this long, a service that was down is worth another try.
const REMEMBERED_MS = 30 * 60_000;

const keyOf = (step: string): `failed:${string}` => `failed:${step}`;

/** Notes how a step ended. Only the time is kept: the reason is in the run log, which purging clears. */
export function noteStepOutcome(board: Corkboard, step: string, hasFailed: boolean): void {
  if (hasFailed) writeInfo(board.db, keyOf(step), String(Date.now()));
  else if (readInfo(board.db, keyOf(step)) !== undefined) writeInfo(board.db, keyOf(step), undefined);
}

export function hasJustFailed(board: Corkboard, step: string): boolean {
  const at = z.coerce.number().safeParse(readInfo(board.db, keyOf(step))).data;
  return at !== undefined && Date.now() - at < REMEMBERED_MS;
}
