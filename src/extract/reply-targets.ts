import type { Node } from "../board/records.ts";
import type { NewClaim } from "../board/store-claim.ts";
import { contextSentences, placesOfName } from "../text/context.ts";
import { foldName } from "../text/fold.ts";
import { compareNames } from "../text/names/compare.ts";
import { nodesNear } from "../text/presence.ts";
import { oneLine } from "../text/printable.ts";
import type { Span } from "../text/span.ts";
import type { NumberedSentence, Prompt, PromptDocument } from "./prompt.ts";
import type { RefusalReason } from "./result.ts";
import { type Source, startingIn } from "./sources.ts";

const MAX_REACH_CHARS = 3000;

export interface ProposedName {
  name: string;
  kind?: string;
}

type Resolved = Pick<NewClaim, "targets"> & { context: Span[] };

function entityCalled(document: PromptDocument, target: string): Node | undefined {
  const exact = document.entities.get(target);
  if (exact) return exact;
  const matches = [...document.entities.values()].filter(({ nodeId, name, aliases }) => {
    return nodeId === target || [name, ...aliases].some((known) => foldName(known) === foldName(target));
  });
  return matches.length === 1 ? matches[0] : undefined;
}

/** The paragraphs of the cited sentences, and one on each side. */
function surroundingsOf({ paragraphs }: Source, cited: Span[]): Span {
  const start = Math.min(...cited.map((span) => span.start));
  const end = Math.max(...cited.map((span) => span.end));
  const first = paragraphs.findLastIndex((paragraph) => paragraph.start <= start);
  const last = paragraphs.findLastIndex((paragraph) => paragraph.start < end);
  return {
    start: Math.max(paragraphs[Math.max(0, first - 1)]?.start ?? 0, start - MAX_REACH_CHARS),
    end: Math.min((paragraphs[last + 1] ?? paragraphs[last])?.end ?? end, end + MAX_REACH_CHARS),
  };
}

/** Whether a name is that of the "I" at this place, who need not be named in the text. */
export function isWriterAt({ fodder, speakers }: Source, { start }: Span, name: string): boolean {
  const writer = speakers.find((speaker) => speaker.start <= start && start < speaker.end)?.name ?? fodder.author;
  return writer !== undefined && writer !== "" && compareNames(writer, name).verdict === "same";
}

/**
 * Finds whom a memo's targets mean: listed entities, or candidates of the same reply. Each must be named near the cited
 * sentences. Also gives the sentences that name those whom the cited ones do not.
 */
export function resolveTargets(
  given: string[],
  cited: [NumberedSentence, ...NumberedSentence[]],
  reply: { prompt: Prompt; source: Source; proposed: Map<string, ProposedName> },
): Resolved | { reason: RefusalReason; message: string } {
  const { prompt, source, proposed } = reply;
  const [{ document }] = cited;
  const near = nodesNear(cited, source.paragraphs, source.found);
  const around = surroundingsOf(source, cited);
  const mentions = startingIn(source.found.mentions, { start: around.start - MAX_REACH_CHARS, end: around.end });
  const sure = mentions.filter(({ open }) => !open);
  const targets: NewClaim["targets"] = [];
  const names: Span[][] = [];
  for (const target of given) {
    const candidate = proposed.get(foldName(target));
    const elsewhere = candidate ? [] : prompt.documents.flatMap((other) => entityCalled(other, target) ?? []);
    const node = entityCalled(document, target) ?? elsewhere[0];
    const label = `"${oneLine(target, 80)}"`;
    const notNear = {
      reason: "target_not_named",
      message: `${label} is not named in or beside the paragraphs that it cites.`,
    } as const;
    if (node) {
      if (!near.has(node.nodeId)) return notNear;
      targets.push({ nodeId: node.nodeId });
      const isCited = ({ start }: Span): boolean => cited.some((span) => span.start <= start && start < span.end);
      const own = mentions.filter(({ nodeIds }) => nodeIds.includes(node.nodeId));
      const certain = own.filter((mention) => !mention.open || isCited(mention));
      names.push(certain.length > 0 ? certain : own);
    } else if (candidate) {
      const places = placesOfName(source.fodder.text, around, candidate.name, {
        spans: sure,
        names: [...proposed.values()].map(({ name }) => name),
      });
      if (places.length === 0 && !isWriterAt(source, cited[0], candidate.name)) return notNear;
      targets.push(candidate);
      names.push(places);
    } else {
      return { reason: "unknown_node", message: `${label} is not a listed entity, nor among this reply's candidates.` };
    }
  }
  return { targets, context: contextSentences(cited, source.sentences, names) };
}
