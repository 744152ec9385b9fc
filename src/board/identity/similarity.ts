import { foldName } from "../../text/fold.ts";
import { memoize } from "../../text/memoize.ts";
import { compareNames, isPersonalKind } from "../../text/names/compare.ts";
import { fullnessOf } from "../../text/names/short-forms.ts";
import { type NameComparison, NEAR_MISS, scored } from "../../text/names/verdict.ts";

/** A node or a candidate. */
export interface Named {
  name: string;
  aliases?: string[];
  kind?: string;
  qid?: string;
}

const MAX_ALIASES_COMPARED = 20;

export function namesOf({ name, aliases = [] }: Named): string[] {
  return [name, ...aliases.slice(0, MAX_ALIASES_COMPARED)];
}

/**
 * Relatives share short aliases, so an alias counts only if it matches the other's name or is a full name both have.
 */
function byAliases(a: Named, b: Named, kind?: string): NameComparison | undefined {
  const isFull = (name: string): boolean => fullnessOf(name, kind) === 3;
  for (const alias of namesOf(a).slice(1)) {
    const isTheirName =
      foldName(alias) === foldName(b.name) || (isFull(alias) && compareNames(alias, b.name, { kind }).score >= 0.75);
    if (isTheirName) return scored(0.85, `"${b.name}" fits the other's alias "${alias}"`);
  }
  const theirs = new Set(b.aliases?.map(foldName));
  const shared = a.aliases?.find((alias) => theirs.has(foldName(alias)) && isFull(alias));
  return shared === undefined ? undefined : scored(0.7, `both have the alias "${shared}"`);
}

// Grouping and ranking namesakes compare the same two names several times.
const compared = memoize((json) => {
  const [a, b, kind] = JSON.parse(json) as [string, string, string | null];
  return compareNames(a, b, { kind: kind ?? undefined });
});

/** How likely two names are the same entity, and why. Undefined if they cannot be. */
export function similarityOf(a: Named, b: Named): NameComparison | undefined {
  if (a.qid && b.qid) return a.qid === b.qid ? scored(1, `both are ${a.qid} in Wikidata`) : undefined;
  const [isPersonA, isPersonB] = [isPersonalKind(a.kind), isPersonalKind(b.kind)];
  if (isPersonA !== undefined && isPersonB !== undefined && isPersonA !== isPersonB) return undefined;
  const kind = isPersonA === undefined ? b.kind : a.kind;
  const names = a.name < b.name ? [a.name, b.name] : [b.name, a.name];
  const found = [compared(JSON.stringify([...names, kind])), byAliases(a, b, kind), byAliases(b, a, kind)];
  const [best] = found.flatMap((each) => each ?? []).sort((x, y) => y.score - x.score);
  // Near misses are left out: they are common, and each would need a manual review.
  return best && best.score > NEAR_MISS ? best : undefined;
}
