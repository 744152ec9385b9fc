import type { NameIndex } from "./name-index.ts";
import { gapBefore, keyAt, type NameMatch, type Scan } from "./scan.ts";

const LONGEST_LIFE = 110;
/** Sources often differ by a year on a date of birth. */
const SLACK = 1;
const MOSTLY_POSSIBLE = 3;
const YEAR = /^(?:1\d|20)\d\d$/;
const BEFORE_YEAR =
  /^(?:in|of|since|by|from|until|during|im|jahr|en|в|у|w|v|(?:jan|febr)uary|march|april|may|june|july|august|(?:sept|nov|dec)ember|october)$/;
const OWN_DATES = /^\s*\(\s*(?:(?:b\.|born)[^()]{0,20}?(\d{4})|(?:c\.\s?)?(\d{4})\s*(?:[-–—]|--)\s*\d{2,4})\s*\)/;

export interface Life {
  born?: number;
  died?: number;
}

/** The years of birth and death in a node's fields, such as `born` or `date_of_death`. */
export function lifeOf(meta: Record<string, unknown>): Life {
  const yearIn = (field: RegExp): number | undefined => {
    const values = Object.entries(meta).filter(([key]) => field.test(key) && !/place|name/i.test(key));
    const year = /(?<!\d)(?:1\d|20)\d\d(?!\d)/.exec(values.map(([, value]) => String(value)).join(" "))?.[0];
    return year ? Number(year) : undefined;
  };
  return { born: yearIn(/born|birth|^dob$/i), died: yearIn(/died|death|^dod$/i) };
}

function wasAlive({ born, died }: Life, year: number): boolean {
  const first = born ?? (died ?? year) - LONGEST_LIFE;
  return year >= first - SLACK && year <= (died ?? (born ?? year) + LONGEST_LIFE);
}

/** The years that each sentence speaks of. A sum or a page number is none. */
function yearsBySentence(scan: Scan): Map<number, number[]> {
  const years = new Map<number, number[]>();
  for (const [at, { key, sentence }] of scan.tokens.entries()) {
    if (key.length !== 4 || !YEAR.test(key) || /[$£€]/.test(gapBefore(scan, at))) continue;
    const isDated = BEFORE_YEAR.test(keyAt(scan, at - 1)) || /^\d\d?(?:st|nd|rd|th)?$/.test(keyAt(scan, at - 1));
    if (isDated) years.set(sentence, [...(years.get(sentence) ?? []), Number(key)]);
  }
  return years;
}

/**
 * Of namesakes, keeps those who were alive in a year that the sentence names. If none was, or the source is older than
 * they are, the mention is in doubt.
 */
export function checkLifeDates(scan: Scan, index: NameIndex, matches: NameMatch[], published?: number): NameMatch[] {
  if (!index.hasLifeDates) return matches;
  const years = yearsBySentence(scan);
  const bareUses = new Map<string, { dated: number; impossible: number }>();
  const checked = matches.map((match) => {
    const last = scan.tokens[match.to];
    if (!last || match.nodeIds.length === 0) return match;
    const own = OWN_DATES.exec(scan.text.slice(last.end, last.end + 48));
    const birth = own ? Number(own[1] ?? own[2]) : undefined;
    // People speak of "Shelley's widow" and "a life of Shelley" long after his death.
    const mayBeDead = keyAt(scan, match.to + 1) === "s" || /^(?:of|on|about|late)$/.test(keyAt(scan, match.from - 1));
    const fitting = match.nodeIds.filter((nodeId) => {
      const life = index.nodes.get(nodeId)?.life ?? {};
      if (life.born && published && published < life.born) return false;
      if (birth) return life.born ? Math.abs(life.born - birth) <= SLACK : wasAlive(life, birth);
      const isPossible = (year: number): boolean =>
        wasAlive(life, year) || (mayBeDead && year > (life.born ?? life.died ?? 0));
      return years.get(last.sentence)?.some(isPossible) ?? true;
    });
    if (match.from === match.to && years.has(last.sentence) && !mayBeDead) {
      const { dated = 0, impossible = 0 } = bareUses.get(match.nodeIds.join()) ?? {};
      bareUses.set(match.nodeIds.join(), { dated: dated + 1, impossible: impossible + Number(fitting.length === 0) });
    }
    return fitting.length > 0 ? { ...match, nodeIds: fitting } : { ...match, doubted: true };
  });
  // A document whose "Wordsworth" is often busy after the node's death means another, in undated sentences too.
  return checked.map((match) => {
    const { dated = 0, impossible = 0 } = (match.from === match.to && bareUses.get(match.nodeIds.join())) || {};
    return impossible > 0 && impossible * MOSTLY_POSSIBLE >= dated ? { ...match, doubted: true } : match;
  });
}
