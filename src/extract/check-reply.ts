import { z } from "zod";
import type { Sighting } from "../board/candidates.ts";
import { nodesCalled } from "../board/node-list.ts";
import { Name } from "../board/nodes.ts";
import { Meta, Stance } from "../board/records.ts";
import { checkClaim, MAX_TARGETS } from "../board/statements.ts";
import type { NewClaim } from "../board/store-claim.ts";
import { CorkboardError } from "../errors.ts";
import { foldName } from "../text/fold.ts";
import { oneLine } from "../text/printable.ts";
import type { Span } from "../text/span.ts";
import { describeIssues } from "../text/validate.ts";
import type { Extraction } from "./extraction.ts";
import type { NumberedSentence, Prompt } from "./prompt.ts";
import { metaFrom } from "./reply-fields.ts";
import { parseJsonReply } from "./reply-json.ts";
import { isWriterAt, type ProposedName, resolveTargets } from "./reply-targets.ts";
import type { RefusalReason } from "./result.ts";

// A memo that cites half the document has not said where its claim is.
const MAX_SENTENCES = 12;

const Reply = z.object({
  memos: z.array(z.unknown()).max(2000),
  candidates: z.array(z.unknown()).max(2000).default([]),
});
const ReplyMemo = z.object({
  sentences: z.array(z.number()).max(MAX_SENTENCES),
  targets: z.array(z.string()).min(1).max(MAX_TARGETS),
  kind: z.string().optional(),
  stance: z.string().toLowerCase().pipe(Stance).default("stated"),
  fields: z.union([z.array(z.object({ name: z.string(), value: z.unknown() })), Meta]).default([]),
});
const ReplyCandidate = z.object({ name: Name, kind: z.string().max(100).optional(), sentence: z.number() });

type CheckedClaim = Omit<NewClaim, "madeBy">;

export interface Refusal {
  /** Its place in the reply, from 1. */
  memo: number;
  reason: RefusalReason;
  message: string;
  fodderId?: string;
}

export interface CheckedReply {
  statements: (CheckedClaim & { memo: number })[];
  sightings: Sighting[];
  refusals: Refusal[];
  candidatesRefused: number;
}

/** The spans of the cited sentences. Adjacent sentences become one quote. */
function joinAdjacent(text: string, cited: Span[]): Span[] {
  const spans: Span[] = [];
  for (const { start, end } of cited.toSorted((a, b) => a.start - b.start)) {
    const last = spans.at(-1);
    if (last && !/\S/.test(text.slice(last.end, start))) last.end = end;
    else spans.push({ start, end });
  }
  return spans;
}

function checkMemo(
  { schema }: Extraction,
  prompt: Prompt,
  proposed: Map<string, ProposedName>,
  memo: z.infer<typeof ReplyMemo>,
): CheckedClaim | Omit<Refusal, "memo"> {
  const [first, ...others] = memo.sentences.flatMap((number) => prompt.sentences[number - 1] ?? []);
  const source = first?.document.source;
  if (
    !first ||
    !source ||
    others.length + 1 < memo.sentences.length ||
    others.some((each) => each.document !== first.document)
  ) {
    return { reason: "no_such_sentence", message: `[${memo.sentences.join(", ")}] are not sentences of one document.` };
  }
  const { fodderId, text } = source.fodder;
  const resolved = resolveTargets(memo.targets, [first, ...others], { prompt, source, proposed });
  if ("reason" in resolved) return { ...resolved, fodderId };
  try {
    const { targets } = resolved;
    const labels = targets.map((target) => ("nodeId" in target ? target.nodeId : `\n${foldName(target.name)}`));
    const meta = metaFrom(memo, schema?.json, first.document);
    checkClaim(schema, labels, meta);
    const quotes = [
      ...joinAdjacent(text, [first, ...others]),
      ...resolved.context.map((span) => ({ ...span, context: true })),
    ];
    return { targets, meta, stance: memo.stance, fodderId, quotes };
  } catch (error) {
    if (!(error instanceof CorkboardError)) throw error;
    return {
      reason: error.code === "schema_mismatch" ? "schema_mismatch" : "malformed",
      message: error.message,
      fodderId,
    };
  }
}

/** Checks the memo at a place in the reply. A refusal says which memo it was. */
function checkMemoAt(
  extraction: Extraction,
  prompt: Prompt,
  proposed: Map<string, ProposedName>,
  raw: unknown,
  memo: number,
): (CheckedClaim & { memo: number }) | Refusal {
  const parsed = ReplyMemo.safeParse(raw);
  if (!parsed.success) return { memo, reason: "malformed", message: `Memo ${memo}: ${describeIssues(parsed.error)}` };
  const checked = checkMemo(extraction, prompt, proposed, parsed.data);
  if (!("reason" in checked)) return { ...checked, memo };
  const { kind = "claim", targets, sentences } = parsed.data;
  const which = `${oneLine(`${kind}: ${targets.join(", ")}`, 160)}; sentences ${sentences.join(", ")}`;
  return { ...checked, memo, message: `Memo ${memo} (${which}): ${checked.message}` };
}

/**
 * Finds a proposed name in the text: the cited sentence if it has a long word of the name, else one with the whole
 * name.
 */
function sentenceNaming(prompt: Prompt, name: string, number: number): NumberedSentence | undefined {
  const cited = prompt.sentences[number - 1];
  const holds = ({ document, start, end }: NumberedSentence, words: string): boolean => {
    return foldName(document.source?.fodder.text.slice(start, end) ?? "").includes(words);
  };
  const folded = foldName(name);
  if (cited?.document.source && isWriterAt(cited.document.source, cited, name)) return cited;
  if (cited && folded.split(" ").some((word) => word.length > 3 && holds(cited, word))) return cited;
  return [...(cited ? [cited] : []), ...prompt.sentences].find((sentence) => holds(sentence, folded));
}

function checkCandidate(prompt: Prompt, raw: unknown): Sighting | undefined {
  const candidate = ReplyCandidate.safeParse(raw).data;
  const sentence = candidate && sentenceNaming(prompt, candidate.name, candidate.sentence);
  if (!candidate || !sentence?.document.source) return undefined;
  const { fodderId, text } = sentence.document.source.fodder;
  const { start, end, section } = sentence;
  const evidence = { fodderId, start, end, quote: text.slice(start, end) };
  return { name: candidate.name, kind: candidate.kind || undefined, evidence, nearNodeIds: section.nodeIds };
}

/** Checks every memo and candidate in a reply. Returns an error message if the whole reply is unusable. */
export function checkReply(extraction: Extraction, prompt: Prompt, reply: unknown): CheckedReply | string {
  const parsed = parseJsonReply(reply, Reply);
  if (typeof parsed === "string") return parsed;
  const sightings = parsed.candidates.flatMap((candidate) => checkCandidate(prompt, candidate) ?? []);
  // A name that is not in the text stays a proposal, so that its memos are refused for the right reason.
  const names = parsed.candidates.flatMap((candidate) => ReplyCandidate.safeParse(candidate).data ?? []);
  const proposed = new Map(names.map(({ name, kind }) => [foldName(name), { name, kind: kind || undefined }]));
  const memos = parsed.memos.map((memo, at) => checkMemoAt(extraction, prompt, proposed, memo, at + 1));
  return {
    statements: memos.flatMap((memo) => ("reason" in memo ? [] : memo)),
    refusals: memos.filter((memo) => "reason" in memo),
    sightings: sightings.filter(({ name }) => nodesCalled(extraction.board, name).length === 0),
    candidatesRefused: parsed.candidates.length - sightings.length,
  };
}
