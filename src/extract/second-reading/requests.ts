import { earlierEvents, statementToCheck, uncheckedByLink } from "../../board/claims/checks.ts";
import type { Corkboard } from "../../board/corkboard.ts";
import { storedSchema } from "../../board/schemas.ts";
import { type Entry, entryText } from "./prompt.ts";

const MAX_ENTRIES = 40;
const MAX_EARLIER = 20;

export interface CheckRequest {
  entries: Entry[];
  text: string;
}

export interface CheckPlan {
  includePrivate: boolean;
  nodeIds?: string[];
  maxChars: number;
  /** Statements that this call has already asked about. */
  asked: Set<string>;
}

type Line = Entry & { text: string };

function lineFor(board: Corkboard, entry: Entry, includePrivate: boolean): Line[] {
  const statement = statementToCheck(board, entry.statementId, includePrivate);
  const schema = storedSchema(board, "memo")?.json;
  return statement ? [{ ...entry, text: entryText(board, statement, { schema, earlier: entry.earlier }) }] : [];
}

const charsIn = (lines: Line[]): number => lines.reduce((sum, { text }) => sum + text.length, 0);

/** As many of a link's statements as fit one request, and then its earlier events. */
function linesOfLink(board: Corkboard, statementIds: string[], plan: CheckPlan): Line[] {
  const lines: Line[] = [];
  const addWhileRoom = (entries: Entry[], maxChars: number): void => {
    for (const line of entries.flatMap((entry) => lineFor(board, entry, plan.includePrivate))) {
      if (lines.length > 0 && charsIn([...lines, line]) > maxChars) return;
      lines.push(line);
    }
  };
  const fresh = statementIds.filter((statementId) => !plan.asked.has(statementId)).slice(0, MAX_ENTRIES);
  if (fresh.length === 0) return [];
  addWhileRoom(
    fresh.map((statementId) => ({ statementId })),
    plan.maxChars * 0.75,
  );
  const earlier = earlierEvents(
    board,
    lines.map(({ statementId }) => statementId),
    plan.includePrivate,
    MAX_EARLIER,
  );
  addWhileRoom(
    earlier.map((statementId) => ({ statementId, earlier: true })),
    plan.maxChars,
  );
  return lines;
}

function toRequest(lines: Line[]): CheckRequest {
  const text = lines.map((line, at) => `[${at + 1}] ${line.text}`).join("\n\n");
  return { entries: lines.map(({ text, ...entry }) => entry), text };
}

/**
 * One round of requests, with several small links in each. A link that is too long for one request goes on in the next
 * round, when its first events can be shown as earlier ones.
 */
export function* checkRequests(board: Corkboard, plan: CheckPlan): Generator<CheckRequest> {
  let pack: Line[] = [];
  for (const statementIds of uncheckedByLink(board, plan)) {
    const lines = linesOfLink(board, statementIds, plan);
    const both = [...pack, ...lines];
    if (pack.length > 0 && (both.length > MAX_ENTRIES || charsIn(both) > plan.maxChars)) {
      yield toRequest(pack);
      pack = [];
    }
    pack.push(...lines);
    for (const { statementId } of lines) plan.asked.add(statementId);
  }
  if (pack.length > 0) yield toRequest(pack);
}
