import { z } from "zod";
import type { Sighting } from "../board/candidates.ts";
import { nodesCalled } from "../board/node-list.ts";
import { Name } from "../board/nodes.ts";
import { Meta, type Node, Stance } from "../board/records.ts";
import { checkClaim, MAX_TARGETS, type Statement } from "../board/statements.ts";
import { CorkboardError } from "../errors.ts";
import { foldName } from "../text/fold.ts";
import { nodesNear } from "../text/presence.ts";
import { oneLine } from "../text/printable.ts";
import type { Span } from "../text/span.ts";
import { describeIssues } from "../text/validate.ts";
import type { Extraction } from "./extraction.ts";
import type { NumberedSentence, Prompt, PromptDocument } from "./prompt.ts";
import { metaFrom } from "./reply-fields.ts";
import type { RefusalReason } from "./result.ts";

// A memo that cites half the document has not said where its claim is.
const MAX_SENTENCES = 12;
// Without a schema, kinds are free text. These count as symmetric, so "A married B" and "B married A" are one memo.
const SYMMETRIC_FREE_KINDS = new Set([
  "married",
  "sibling_of",
  "relative_of",
  "partner_of",
  "friend_of",
  "met",
  "worked_with",
]);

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

interface Refusal {
  reason: RefusalReason;
  message: string;
  fodderId?: string;
}

export interface CheckedReply {
  statements: Omit<Statement, "madeBy">[];
  sightings: Sighting[];
  refusals: Refusal[];
  candidatesRefused: number;
}

function entityCalled(document: PromptDocument, target: string): Node | undefined {
  const exact = document.entities.get(target);
  if (exact) return exact;
  const matches = [...document.entities.values()].filter(({ nodeId, name, aliases }) => {
    return nodeId === target || [name, ...aliases].some((known) => foldName(known) === foldName(target));
  });
  return matches.length === 1 ? matches[0] : undefined;
}

/** The exact source text of the cited sentences. Adjacent sentences become one quote. */
function cutQuotes(text: string, cited: Span[]): Statement["quotes"] {
  const spans: Span[] = [];
  for (const { start, end } of cited.toSorted((a, b) => a.start - b.start)) {
    const last = spans.at(-1);
    if (last && !/\S/.test(text.slice(last.end, start))) last.end = end;
    else spans.push({ start, end });
  }
  return spans.map((span) => ({ ...span, quote: text.slice(span.start, span.end) }));
}

function checkMemo(extraction: Extraction, prompt: Prompt, raw: unknown): Omit<Statement, "madeBy"> | Refusal {
  const parsed = ReplyMemo.safeParse(raw);
  if (!parsed.success) return { reason: "malformed", message: describeIssues(parsed.error) };
  const memo = parsed.data;
  const cited = memo.sentences.flatMap((number) => prompt.sentences[number - 1] ?? []);
  const document = cited[0]?.document;
  if (!document?.source || cited.length < memo.sentences.length || cited.some((each) => each.document !== document)) {
    return { reason: "no_such_sentence", message: `[${memo.sentences.join(", ")}] are not sentences of one document.` };
  }
  const { fodder, paragraphs, found } = document.source;
  const refuse = (reason: RefusalReason, message: string): Refusal => ({ reason, message, fodderId: fodder.fodderId });

  const near = nodesNear(cited, paragraphs, found);
  const nodeIds: string[] = [];
  for (const target of memo.targets) {
    const node = entityCalled(document, target);
    if (!node && !prompt.documents.some((other) => entityCalled(other, target))) {
      return refuse("unknown_node", `"${oneLine(target, 80)}" is not a listed entity.`);
    }
    if (!node || !near.has(node.nodeId)) {
      return refuse("target_not_named", `"${oneLine(target, 80)}" is not named near [${memo.sentences.join(", ")}].`);
    }
    nodeIds.push(node.nodeId);
  }
  try {
    const claim = checkClaim(extraction.schema, nodeIds, metaFrom(memo, extraction.schema?.json, document));
    const symmetric = extraction.schema ? claim.symmetric : SYMMETRIC_FREE_KINDS.has(String(claim.meta.kind));
    return {
      ...claim,
      symmetric,
      stance: memo.stance,
      fodderId: fodder.fodderId,
      quotes: cutQuotes(fodder.text, cited),
    };
  } catch (error) {
    if (!(error instanceof CorkboardError)) throw error;
    return refuse(error.code === "schema_mismatch" ? "schema_mismatch" : "malformed", error.message);
  }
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

/** Parses a reply's JSON, even inside a code fence or prose. Returns an error message if it cannot. */
function parseReply(reply: unknown): z.infer<typeof Reply> | string {
  let json = reply;
  if (typeof reply === "string") {
    try {
      json = JSON.parse(reply.slice(Math.max(0, reply.indexOf("{")), reply.lastIndexOf("}") + 1));
    } catch {
      return "The reply is not valid JSON.";
    }
  }
  const parsed = Reply.safeParse(json);
  return parsed.success ? parsed.data : `The reply has the wrong shape: ${describeIssues(parsed.error)}.`;
}

/** Checks every memo and candidate in a reply. Returns an error message if the whole reply is unusable. */
export function checkReply(extraction: Extraction, prompt: Prompt, reply: unknown): CheckedReply | string {
  const parsed = parseReply(reply);
  if (typeof parsed === "string") return parsed;
  const memos = parsed.memos.map((memo) => checkMemo(extraction, prompt, memo));
  const sightings = parsed.candidates.flatMap((candidate) => checkCandidate(prompt, candidate) ?? []);
  return {
    statements: memos.flatMap((memo) => ("reason" in memo ? [] : memo)),
    refusals: memos.filter((memo) => "reason" in memo),
    sightings: sightings.filter(({ name }) => nodesCalled(extraction.board, name).length === 0),
    candidatesRefused: parsed.candidates.length - sightings.length,
  };
}
