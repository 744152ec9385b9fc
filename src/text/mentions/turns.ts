import { countLeading } from "../binary-search.ts";
import type { Span } from "../span.ts";
import type { Speaker } from "../structure.ts";
import { isGreeted, type Mention, resolved } from "./roles.ts";

/** A stretch with its own "I" and "you": its speaker, and whomever it greets, if they are nodes. */
export interface Turn extends Span {
  voices: string[];
}

const LONGEST_LABEL = 80;

interface Voiced {
  voices: string[];
  turns: Turn[];
}

/** The speakers' stretches, cut so that none overlaps. Where one lies inside another, the inner one speaks. */
export function findTurns(
  text: string,
  speakers: Speaker[],
  mentions: Mention[],
  nodesOf: (speaker: string) => string[],
): Turn[] {
  const turns: Turn[] = [];
  const around: Speaker[] = [];
  let reached = 0;
  const advance = (to: number): void => {
    for (let inner = around.at(-1); inner && reached < to; inner = around.at(-1)) {
      const end = Math.min(inner.end, to);
      if (end > reached) turns.push({ start: reached, end, voices: nodesOf(inner.name) });
      reached = Math.max(reached, end);
      if (inner.end <= to) around.pop();
    }
    reached = to;
  };
  for (const speaker of speakers.toSorted((a, b) => a.start - b.start || b.end - a.end)) {
    advance(speaker.start);
    around.push(speaker);
  }
  advance(text.length);
  for (const mention of turns.length > 0 ? mentions : []) {
    const turn = turns[firstEndingAfter(turns, mention.start)];
    if (!turn || turn.start > mention.start || !isGreeted(text, mention)) continue;
    turn.voices = [...new Set([...turn.voices, ...resolved([mention])])].sort();
  }
  return turns;
}

function firstEndingAfter(turns: Turn[], offset: number): number {
  return countLeading(turns, ({ end }) => end <= offset);
}

/** The nodes that "I" and "you" may mean at an offset: a speaker in that speaker's turn, otherwise the author. */
export function voicesAt({ voices, turns }: Voiced, offset: number): string[] {
  const turn = turns[firstEndingAfter(turns, offset)];
  return turn && turn.start <= offset ? turn.voices : voices;
}

/** The voices of every turn that a span touches, and the author's if it holds text outside them. */
export function voicesIn(found: Voiced, { start, end }: Span): string[] {
  const touched: Turn[] = [];
  for (let at = firstEndingAfter(found.turns, start); ; at++) {
    const turn = found.turns[at];
    if (!turn || turn.start >= end) break;
    touched.push(turn);
  }
  // What lies between turns is mostly their labels, which are not the author's words.
  const outside =
    end - start - touched.reduce((sum, turn) => sum + Math.min(end, turn.end) - Math.max(start, turn.start), 0);
  const hasAuthor = outside >= touched.length * LONGEST_LABEL;
  return [...new Set([...(hasAuthor ? found.voices : []), ...touched.flatMap(({ voices }) => voices)])].sort();
}
