import { compareNames } from "./compare.ts";

/** What one sentence says about a person that could tell them from a namesake. */
export interface Facts {
  born?: number;
  /** Where the source has no date to count back from. */
  age?: number;
  employer?: string;
  /** The year that the sentence speaks of, if it names just one. */
  year?: number;
}

const YEAR = String.raw`(?:1\d|20)\d\d`;
const BORN = new RegExp(
  String.raw`^\s*\(\s*(?:c\.\s?)?(${YEAR})\s*[-–—]|^(?:\s*[(,]|\s+was)\s*(?:b\.|born)\s[^.;()]{0,40}?\b(${YEAR})\b`,
);
const AGE_AFTER =
  /^(?:,\s+(?:aged?\s+)?(\d\d)(?:,\s+\p{L}|\s+years old)|\s+\((?:aged?\s+)?(\d\d)\)|,?\s+aged\s+(\d\d)\b|,\s+an?\s+(\d\d)-year-old)/u;
const AGE_BEFORE = /\b(\d\d)-year-old\s+(?:\p{Ll}+\s+){0,2}(?:\p{Lu}\S*\s+){0,3}$/u;
const BODY = String.raw`(?:the\s+)?(\p{Lu}[\p{L}\d]+(?:\s+(?:of\s+|&\s+)?\p{Lu}[\p{L}\d]+){0,5})`;
const POST =
  "director|executive|manager|chairman|chairwoman|chair|president|head|officer|secretary|treasurer|founder|owner|partner|CEO|CFO|spokesman|spokeswoman";
const EMPLOYER = new RegExp(
  String.raw`^(?:,\s+\d\d)?(?:,\s+(?:an?\s+(?:\p{Ll}+\s+){1,3}at|(?:\p{Ll}+\s+){0,3}(?:${POST})\s+(?:of|at|for))|(?:,\s+who)?\s+(?:works\s+(?:at|for)|is\s+employed\s+by|is\s+an?\s+(?:\p{Ll}+\s+){1,3}at))\s+${BODY}`,
  "u",
);
const DATED = new RegExp(String.raw`\b(?:[Ii]n|[Bb]y|[Ss]ince|[Uu]ntil)\s+(?:\p{Lu}\p{Ll}+,?\s+)?(${YEAR})\b`, "gu");

/** Reads English only. `published` is the year of the source. */
export function factsAbout(name: string, quote: string, published?: number): Facts {
  const sentence = quote.replace(/\s+/g, " ");
  const written = sentence.includes(name) ? name : (name.split(" ").at(-1) ?? name);
  const at = sentence.indexOf(written);
  if (at < 0) return {};
  const [before, after] = [
    sentence.slice(Math.max(0, at - 80), at),
    sentence.slice(at + written.length, at + written.length + 160),
  ];
  const numberIn = (match: RegExpExecArray | null): number | undefined =>
    Number(match?.slice(1).find(Boolean)) || undefined;
  const years = new Set([...sentence.matchAll(DATED)].map((match) => Number(match[1])));
  const [dated] = years.size === 1 ? years : [];
  // A statue "of" someone, and "Keats's" poems, turn up long after their time.
  const year = /^['’]s/.test(after) || /\b(?:of|on|about) (?:\p{Lu}\S* )*$/u.test(before) ? undefined : dated;
  const age = numberIn(AGE_AFTER.exec(after)) ?? numberIn(AGE_BEFORE.exec(before));
  const then = dated ?? published;
  const born = numberIn(BORN.exec(after)) ?? (age && then ? then - age : undefined);
  return { born, age: born ? undefined : age, employer: EMPLOYER.exec(after)?.[1], year };
}

/** An age gives the year of birth only roughly. */
const BIRTH_SLACK = 3;
/** Undated sources may have been written years apart. */
const AGE_SLACK = 10;
const LONGEST_CAREER = 90;
const LIFE = 110;

export interface Clash<Told> {
  /** As in "born about 1950". */
  sides: [Told & { says: string }, Told & { says: string }];
  /** No one person could be both. People do change jobs and grow older. */
  isImpossible: boolean;
}

/** The facts that cannot, or may not, be true of one person. At most one clash of each kind. */
export function clashesAmong<Told extends Facts>(told: Told[]): Clash<Told>[] {
  const clashes: Clash<Told>[] = [];
  const add = (a: Told, aSays: string, b: Told, bSays: string, isImpossible: boolean): unknown =>
    clashes.push({
      sides: [
        { ...a, says: aSays },
        { ...b, says: bSays },
      ],
      isImpossible,
    });
  const extremes = (field: "born" | "age" | "year", slack: number): [Told, Told] | undefined => {
    const sorted = told.filter((facts) => facts[field]).sort((a, b) => (a[field] ?? 0) - (b[field] ?? 0));
    const [first, last] = [sorted[0], sorted.at(-1)];
    return first && last && (last[field] ?? 0) - (first[field] ?? 0) > slack ? [first, last] : undefined;
  };
  const [births, ages, years] = [
    extremes("born", BIRTH_SLACK),
    extremes("age", AGE_SLACK),
    extremes("year", LONGEST_CAREER),
  ];
  if (births) add(births[0], `born about ${births[0].born}`, births[1], `born about ${births[1].born}`, true);
  if (ages) add(ages[0], `aged ${ages[0].age}`, ages[1], `aged ${ages[1].age}`, false);
  if (years && !births) add(years[0], `active in ${years[0].year}`, years[1], `active in ${years[1].year}`, true);
  const birth = births || years ? undefined : told.find(({ born }) => born);
  const outside =
    birth && told.find(({ year }) => year && Math.abs(year - (birth.born ?? 0) - LIFE / 2) > LIFE / 2 + BIRTH_SLACK);
  if (birth && outside) add(birth, `born about ${birth.born}`, outside, `active in ${outside.year}`, true);
  const [employed, ...others] = told.filter(({ employer }) => employer);
  const elsewhere = others.find(
    ({ employer = "" }) =>
      compareNames(employer, employed?.employer ?? "", { kind: "organization" }).verdict === "different",
  );
  if (employed && elsewhere) add(employed, `at ${employed.employer}`, elsewhere, `at ${elsewhere.employer}`, false);
  return clashes;
}
