import { type TextMentions, voicesIn } from "./mentions.ts";
import type { Span } from "./span.ts";

// Text with no paragraph breaks is one paragraph, which must not make everything in it "near".
const MAX_REACH_CHARS = 3000;

/** The nodes that a claim citing these spans may be about: named in their paragraphs or the next ones, or always present. */
export function nodesNear(spans: Span[], paragraphs: Span[], found: TextMentions): Set<string> {
  const near = new Set([...found.subjects, ...spans.flatMap((span) => voicesIn(found, span))]);
  for (const span of spans) {
    const first = paragraphs.findLastIndex(({ start }) => start <= span.start);
    const last = paragraphs.findLastIndex(({ start }) => start < span.end);
    const from = Math.max(paragraphs[Math.max(0, first - 1)]?.start ?? 0, span.start - MAX_REACH_CHARS);
    const to = Math.min((paragraphs[last + 1] ?? paragraphs[last] ?? span).end, span.end + MAX_REACH_CHARS);
    for (const mention of found.mentions) {
      if (mention.end > from && mention.start < to) for (const nodeId of mention.nodeIds) near.add(nodeId);
    }
  }
  return near;
}
