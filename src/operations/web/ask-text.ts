import type { Answer } from "../../search/ask/answer.ts";
import type { ResearchJob } from "../../search/ledger/jobs.ts";
import { oneLine, plural } from "../../text/printable.ts";
import { traceLine } from "./search-text.ts";

/** The start of a long text, with `rest` saying where the whole is. */
export function shortened(text: string, room: number, rest: string): string {
  if (text.length <= room) return text;
  return `${text.slice(0, room).toWellFormed()}…\n[${plural(text.length - room, "more character")} ${rest}]`;
}

function queuedLines(fodderIds: string[] | undefined): string[] {
  return fodderIds ? [`${plural(fodderIds.length, "cited page")} on the board. \`scrape\` fetches the new ones.`] : [];
}

export function renderAnswer(answer: Answer, room: number): string {
  const { query, provider, text = "", citations, panels = [], traces, fodderIds, error } = answer;
  const heading = `# ${oneLine(query, 200)}`;
  if (error) return `${heading}\n${error}`;
  const cited = citations.map(({ url, title }) => `- ${title ? `${oneLine(title, 120)}: ` : ""}${url}`).join("\n");
  const rest = "in the JSON result";
  const sources = cited ? `Cites:\n${shortened(cited, Math.floor(room / 2), rest)}` : "It cites nothing.";
  return [
    heading,
    `[${provider}'s words, not evidence] ${shortened(text.trim(), Math.floor(room - sources.length), rest)}`,
    sources,
    ...panels.map((panel) => `[${panel.kind}, from ${provider}] ${oneLine(panel.text, 600)}`),
    ...queuedLines(fodderIds),
    traceLine(traces),
  ].join("\n");
}

const AGAIN = "Ask again with `fresh` to start another.";
const NEXT_STEPS: Partial<Record<ResearchJob["state"], string>> = {
  failed: AGAIN,
  cancelled: AGAIN,
  unknown: `It may be running and paid for: look in the provider's dashboard. ${AGAIN}`,
};

export function renderJob({
  jobId,
  state,
  provider,
  query,
  startedAt,
  reason,
  reportPath,
  fodderIds,
}: ResearchJob): string {
  const since = `${startedAt.slice(0, 16).replace("T", " ")} UTC`;
  const notes = [reason, NEXT_STEPS[state], reportPath && `Report: ${reportPath}`, ...queuedLines(fodderIds)];
  const heading = `${jobId} (${[state, provider, `started ${since}`].filter(Boolean).join(", ")}): ${oneLine(query, 200)}`;
  return [heading, ...notes.filter(Boolean).map((note) => `  ${note}`)].join("\n");
}
