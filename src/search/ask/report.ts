import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { isInside, writeFileAtomically } from "../../config/files.ts";
import { homePath } from "../../config/home.ts";
import { oneLine, printable } from "../../text/printable.ts";
import { REPORT_MARK } from "../../text/report-mark.ts";
import type { StoredJob } from "../ledger/jobs.ts";
import type { Cited } from "../provider.ts";

export function reportOf({ query, provider, startedAt }: StoredJob, { text, citations }: Cited): string {
  const sources = citations.map(
    ({ url, title }) => `- ${title ? `${title.replace(/[\\<[]/g, "\\$&")}: ` : ""}<${url}>`,
  );
  const parts = [`# ${oneLine(query)}`, `By ${provider}, ${startedAt.slice(0, 10)}.`, text.trim()];
  return printable([...parts, "## Cited pages", sources.join("\n") || "None."].join("\n\n"));
}

/** Saves a report in the board's research/ folder, or the user's, and gives its path. */
export function saveReport({ boardDir, jobId }: StoredJob, report: string): string {
  // In a board from someone else, research/ could be a link to anywhere.
  const folder = boardDir && isInside(boardDir, "research") ? join(boardDir, "research") : homePath("research");
  const path = join(folder, `${jobId}.md`);
  writeFileAtomically(path, `${REPORT_MARK}\n${report}\n`);
  return path;
}

export function savedReport({ reportPath }: StoredJob): string | undefined {
  if (!reportPath || !existsSync(reportPath)) return undefined;
  return readFileSync(reportPath, "utf8").replace(REPORT_MARK, "").trim();
}
