import type { Mention } from "./mentions.ts";

const FARTHEST_CHARS = 300;
const MOST_MENTIONS_APART = 6;
/** Two names this many characters apart count half as much as neighbours. */
const HALF_DISTANCE = 80;
/** A text's subject is mostly "he" or "she", so every name in it is a little close to them. */
const WITH_SUBJECT = 0.04;
const ONLY_A_COMMA = /^[_*]*[,;，、][\s_*]*(?:(?:and|or|&)\s+)?$/;
const SENTENCE_END = /\p{Ll}{3}[.!?]["'”’)]*\s|[。！？]/u;
const CAPITALISED_RUN = /(?<![\p{L}.])\p{Lu}\p{L}+\.?(?: \p{Lu}\p{L}+)*/gu;

/** From 0 to 1: near 1 for "met" or "'s friend", and low for what parts two items of a list. */
function closenessAcross(between: string): number {
  if (ONLY_A_COMMA.test(between)) return 0.2;
  const otherNames = between.match(CAPITALISED_RUN)?.length ?? 0;
  const parted = /\n\s*\n/.test(between) ? 0.15 : SENTENCE_END.test(between) ? 0.5 : 1;
  const listed = otherNames > 0 && !/(?<!\p{L})(?!and\b|or\b)\p{Ll}{3}/u.test(between) ? 0.2 : 1;
  return (parted * listed * 0.5 ** (between.length / HALF_DISTANCE)) / (1 + otherNames);
}

/** How often and how closely a text names each pair, keyed by their ids in order, joined by a line feed. */
export function closenessByPair(text: string, mentions: Mention[], subjects: string[] = []): Map<string, number> {
  const sums = new Map<string, number>();
  const sure = mentions.filter(({ open }) => !open);
  const add = (a: string, b: string, closeness: number): void => {
    const key = a < b ? `${a}\n${b}` : `${b}\n${a}`;
    if (a !== b) sums.set(key, (sums.get(key) ?? 0) + closeness);
  };
  sure.forEach((one, at) => {
    for (const subject of subjects) add(subject, one.nodeIds[0] ?? "", WITH_SUBJECT);
    const counted = new Set(one.nodeIds);
    for (const other of sure.slice(at + 1, at + 1 + MOST_MENTIONS_APART)) {
      const [a = "", b = ""] = [one.nodeIds[0], other.nodeIds[0]];
      if (a === b || other.start - one.end > FARTHEST_CHARS) break;
      if (counted.has(b)) continue;
      counted.add(b);
      add(a, b, closenessAcross(text.slice(one.end, other.start)));
    }
  });
  return sums;
}
