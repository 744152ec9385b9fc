import type { MemoStatement } from "../../board/records.ts";
import { periodOf } from "../../text/period.ts";
import { type ExportedMemo, textOf } from "../selection.ts";
import { type Block, block, bold, italic, listOf, type Run } from "./blocks.ts";
import { footnoteFor } from "./citations.ts";
import { whenOf } from "./dates.ts";

const SAID_ELSEWHERE = new Set(["kind", "summary", "date", "year", "from", "until"]);
// Sorts after every date.
const UNDATED = "~";

function sentenceOf(memo: ExportedMemo, { meta }: MemoStatement): string {
  const summary = textOf(meta.summary).trim();
  const details = Object.entries(meta)
    .filter(([key, value]) => !SAID_ELSEWHERE.has(key) && textOf(value) && !summary.includes(textOf(value)))
    .map(([key, value]) => `${key.replaceAll("_", " ")}: ${textOf(value)}`);
  const [first = "", ...others] = memo.targets.map(({ name }) => name);
  const kind = textOf(meta.kind).replaceAll("_", " ") || "linked to";
  const made =
    memo.symmetric || others.length === 0
      ? `${listOf([first, ...others])}: ${kind}`
      : `${first} — ${kind} — ${listOf(others)}`;
  const sentence = [(summary || made).replace(/\.$/, ""), details.length > 0 && `(${details.join("; ")})`]
    .filter(Boolean)
    .join(" ");
  return /[.!?。]["”’]?$/.test(sentence) ? sentence : `${sentence}.`;
}

/** What a reader must know before the sentence. */
function warningsOf(memo: ExportedMemo, { doubt, review }: MemoStatement): string[] {
  const stance = { stated: false, alleged: "Alleged", denied: "Denied" }[memo.stance];
  return [review === "rejected" && "Rejected", stance, doubt && "Doubtful"].filter((word) => typeof word === "string");
}

function remarksOf(memo: ExportedMemo, { doubt, review, evidence }: MemoStatement): string[] {
  return [
    evidence.length === 0 && "no source",
    doubt && `on a second reading, ${doubt.replace(/\.$/, "")}`,
    memo.disputed && "sources disagree on the date",
    evidence.some(({ ocr }) => ocr) && "read by OCR",
    evidence.some(({ superseded }) => superseded) && "no longer in the source",
    review === "unreviewed" && "unreviewed",
    review !== "unreviewed" && memo.review.note && `note: ${memo.review.note}`,
  ].filter((remark): remark is string => Boolean(remark));
}

function statementRuns(memo: ExportedMemo, statement: MemoStatement): (Run | false | undefined)[] {
  const when = whenOf(statement.meta);
  const lead = [when, warningsOf(memo, statement).join(", ")].filter(Boolean).join(". ");
  const remarks = remarksOf(memo, statement);
  return [
    lead !== "" && bold(`${lead}:`),
    lead !== "" && " ",
    sentenceOf(memo, statement),
    footnoteFor(memo.citationsOf(statement), memo.memoId),
    remarks.length > 0 && " ",
    remarks.length > 0 && italic(`[${remarks.join("; ")}]`),
  ];
}

function timeOf({ meta }: MemoStatement): string {
  const { start, end } = periodOf(meta);
  return start ?? end ?? UNDATED;
}

/**
 * A link's memos in order of date, each statement in its own words. The other accounts of one event or fact stand under
 * the first, while those of a tie take their own places in time.
 */
export function claimBlocks(memos: ExportedMemo[]): Block[] {
  const entries = memos.flatMap((memo) => {
    const groups = memo.grouping === "tie" ? memo.statements.map((statement) => [statement]) : [memo.statements];
    return groups.map((statements) => ({ memo, statements, time: statements.map(timeOf).sort()[0] ?? UNDATED }));
  });
  const placeOf = ({ statements: [first] }: (typeof entries)[number]): string =>
    `${first?.fodderId} ${String(first?.evidence[0]?.start).padStart(10, "0")}`;
  const compare = (a: string, b: string): number => Number(a > b) - Number(a < b);
  return entries
    .sort((a, b) => compare(a.time, b.time) || compare(placeOf(a), placeOf(b)))
    .flatMap(({ memo, statements }) =>
      statements.map((statement, at) => block(at === 0 ? "item" : "subitem", ...statementRuns(memo, statement))),
    );
}
