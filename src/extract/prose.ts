import { apparatusOf } from "../text/apparatus.ts";
import { outside } from "../text/outside.ts";
import type { Span } from "../text/span.ts";
import type { Source } from "./sources.ts";

const known = new WeakMap<Source, Set<Span>>();

/** A source's sentences, in order, less those of indexes, contents pages, credits and signatures. */
export function proseOf(source: Source): Set<Span> {
  const prose = known.get(source) ?? new Set(outside(source.sentences, apparatusOf(source.fodder.text)));
  known.set(source, prose);
  return prose;
}
