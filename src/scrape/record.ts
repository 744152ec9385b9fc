import { z } from "zod";
import type { Corkboard } from "../board/corkboard.ts";
import { recordFetchFailure } from "../board/fetch/failures.ts";
import { storeSource } from "../board/fodder.ts";
import { textOfPage } from "../import/documents/add-fodder.ts";
import { sha256 } from "../text/hash.ts";
import { oneLine } from "../text/printable.ts";
import { type Fetched, type FetchOutcome, type Missed, StepTrace } from "./outcome.ts";

/** What became of one URL, without its text. */
export const PageReport = z.object({
  url: z.string(),
  status: z.enum(["ok", "blocked", "failed"]),
  reason: z.string().optional(),
  retryAt: z.string().optional().describe("When the queue tries it again."),
  title: z.string().optional(),
  fodderId: z.string().optional().describe("Its id on the board."),
  via: z.string().optional().describe('The step that got it. "reader:NAME" is a hosted reader\'s text.'),
  finalUrl: z.string().optional().describe("Where redirects led, if elsewhere."),
  snapshotUrl: z.string().optional(),
  snapshotAt: z.string().optional(),
  notes: z.array(z.string()),
  steps: z.array(StepTrace),
});
export type PageReport = z.infer<typeof PageReport>;

export function pageReportOf(outcome: Fetched | Missed): PageReport {
  const { url, status, notes, steps } = outcome;
  if (outcome.status !== "ok") return { url, status, reason: outcome.reason, notes, steps };
  const { page, via, finalUrl, snapshotUrl, snapshotAt } = outcome;
  return { url, status, title: oneLine(page.title, 500), via, finalUrl, snapshotUrl, snapshotAt, notes, steps };
}

/** The lease under which a URL is fetched for a board. */
export function leaseFor(url: string): string {
  return `scrape:${sha256(url)}`;
}

/** Writes an outcome to the board: the text and bytes, or the failure and when to try again. */
export function recordOutcome(board: Corkboard, outcome: FetchOutcome): PageReport {
  if (outcome.status !== "ok") return { ...pageReportOf(outcome), ...recordFetchFailure(board, outcome) };
  const { url, page, bytes, via, contentType, finalUrl, snapshotUrl, snapshotAt } = outcome;
  const source = { ...textOfPage(page), url, bytes, via, contentType, finalUrl, snapshotUrl, snapshotAt };
  return { ...pageReportOf(outcome), fodderId: storeSource(board, source).fodderId };
}
