import { z } from "zod";
import { CorkboardError } from "../errors.ts";
import { apparatusOf } from "./apparatus.ts";
import { analyse } from "./mentions/analyse.ts";
import { append } from "./mentions/name-index.ts";
import { type About, buildNameIndex, type NameIndex, type TextMentions, voicesIn } from "./mentions.ts";
import { blockStarts } from "./passages/blocks.ts";
import { type Anchor, findAnchors, type Pair, startInside } from "./passages/links.ts";
import { chooseSolo, STRATEGIES } from "./passages/strategies.ts";
import { splitSpan } from "./segment.ts";
import { type Span, trimSpan } from "./span.ts";
import { validate } from "./validate.ts";

/** Options for `selectPassages`. */
export interface PassageOptions {
  /**
   * `evidence` (the default) keeps the sentences that may connect two nodes, `paragraphs_with_both` the paragraphs
   * that name two, and `whole` all the text.
   */
  strategy?: "evidence" | "paragraphs_with_both" | "whole";
  /** With `paragraphs_with_both`: how many paragraphs to add on each side. Default 1. */
  chunkWindow?: number;
  /** The document's title (none by default). A node that it names counts as present throughout. */
  title?: string;
}

export interface Passage extends Span {
  /** Every node named, even ambiguously; the document's subjects and voices; and both ends of each pair. */
  nodeIds: string[];
  /** The pairs that this passage may connect, each sorted. One end may be named in a passage close by. */
  pairs: Pair[];
  kind: "pair" | "solo";
}

interface PlanOptions {
  maxChars?: number;
  /** Stretches that are read elsewhere. */
  repeated?: Span[];
  /** Whether to choose from indexes and tables of contents too. A board does not, as it would cite them. */
  withApparatus?: boolean;
}

interface Run extends Span {
  kind: Passage["kind"];
  anchors: Set<Anchor>;
  /** Whom a solo run is about, once it has named anyone. */
  about?: string;
}

const DEFAULT_MAX_CHARS = 6000;
const GivenNodes = z.array(z.object({ name: z.string(), aliases: z.array(z.string()).nullish() }));

/**
 * The parts of a text worth reading to learn how the nodes are connected, in order and on sentence edges.
 * Given one node, the parts about that node. Returns offsets into `text`.
 * Throws `invalid_input` for a malformed text, node or option.
 */
export function selectPassages(
  text: string,
  nodes: { name: string; aliases?: string[] }[],
  options: PassageOptions = {},
): Span[] {
  if (typeof text !== "string" || !GivenNodes.safeParse(nodes).success) {
    throw new CorkboardError("invalid_input", "selectPassages takes a text and a list of { name, aliases }.");
  }
  validate(z.object({ title: z.string().optional() }), options, "An option of selectPassages");
  if (options.strategy === "whole")
    return [trimSpan(text, { start: 0, end: text.length })].filter((s) => s.start < s.end);
  const index = buildNameIndex(nodes.map((node, at) => ({ ...node, aliases: node.aliases ?? [], nodeId: String(at) })));
  return planPassages(text, index, { ...options, maxChars: Number.POSITIVE_INFINITY, withApparatus: true })
    .passages.filter(({ kind }) => kind === "pair" || nodes.length === 1)
    .map(({ start, end }) => ({ start, end }));
}

/** Finds the mentions, and cuts the text into passages that may connect nodes and passages about one node. */
export function planPassages(
  text: string,
  index: NameIndex,
  options: PassageOptions & About & PlanOptions = {},
): { found: TextMentions; passages: Passage[] } {
  const { strategy = "evidence", chunkWindow = 1, maxChars = DEFAULT_MAX_CHARS, repeated = [] } = options;
  checkOptions(strategy, chunkWindow, maxChars);
  const analysis = analyse(text, index, options);
  const { found, segments } = analysis;
  const unread = Object.values(found).some(({ length }) => length > 0)
    ? [...(options.withApparatus ? [] : apparatusOf(text)), ...repeated]
    : [];
  const skipped = startInside(segments.sentences, unread);
  const input = { text, index, analysis, anchors: findAnchors(text, analysis, skipped), chunkWindow };
  const paired = STRATEGIES[strategy](input);
  const solo = chooseSolo(input, paired);
  if (paired.size + solo.size === 0) return { found, passages: [] };

  const opensBlock = blockStarts(text, segments.sentences, maxChars);
  const inSentence = new Map<number, Anchor[]>();
  for (const anchor of input.anchors) append(inSentence, anchor.sentence, anchor);
  const runs: Run[] = [];
  let run: Run | undefined;
  for (const [at, { start, end }] of segments.sentences.entries()) {
    const anchors = skipped[at] ? undefined : (paired.get(at) ?? solo.get(at));
    const kind = paired.has(at) ? "pair" : "solo";
    const about = kind === "solo" ? anchors?.[0]?.nodeIds.join() : undefined;
    if (!anchors || opensBlock[at] || run?.kind !== kind || (about && run.about && about !== run.about))
      run = undefined;
    if (!anchors) continue;
    if (!run) {
      run = { start, end, kind, anchors: new Set() };
      runs.push(run);
    }
    run.end = end;
    run.about ??= about;
    for (const anchor of inSentence.get(at) ?? anchors) run.anchors.add(anchor);
  }
  return { found, passages: runs.flatMap((one) => toPassages(text, one, found, maxChars)) };
}

function checkOptions(strategy: string, chunkWindow: number, maxChars: number): void {
  if (!Object.hasOwn(STRATEGIES, strategy)) {
    const known = Object.keys(STRATEGIES).join(", ");
    throw new CorkboardError("invalid_input", `There is no passage strategy "${strategy}". Use one of: ${known}.`);
  }
  if (!Number.isInteger(chunkWindow) || chunkWindow < 0) {
    throw new CorkboardError("invalid_input", `chunkWindow counts paragraphs: give 0 or more, not ${chunkWindow}.`);
  }
  if (!(maxChars >= 2)) throw new CorkboardError("invalid_input", `maxChars must be 2 or more, not ${maxChars}.`);
}

/** One passage, unless a single sentence is longer than `maxChars`. */
function toPassages(text: string, run: Run, found: TextMentions, maxChars: number): Passage[] {
  const anchors = [...run.anchors];
  const byKey = new Map(run.kind === "pair" ? anchors.flatMap((anchor) => [...anchor.pairs]) : []);
  const pairs = [...byKey].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, pair]) => pair);
  const present = [...found.subjects, ...voicesIn(found, run)];
  const nodeIds = [...new Set([...anchors.flatMap((a) => a.nodeIds), ...pairs.flat(), ...present])].sort();
  return splitSpan(text, run, maxChars).map((span) => ({ ...span, nodeIds, pairs, kind: run.kind }));
}
