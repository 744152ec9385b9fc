import { memoize } from "../memoize.ts";
import { words } from "../word-lists.ts";
import { forenameGender, type Gender } from "./forenames.ts";
import { romanized } from "./spelling.ts";
import { HONOURS, isTitle, SURNAME_PARTICLES, titleGender, WIVES_TITLES } from "./titles.ts";

/** Parts of a title that are none by themselves: "the Right Honourable". */
const TITLE_PARTS = words("the rt right prime");
/** Titles that are also common first names, and so count as titles only before a full name. */
const ALSO_GIVEN_NAMES = words("earl duke king prince major baron marquis justice bishop pope judge queen");
const GENERATIONS = new Map(
  Object.entries({
    jr: "Jr.",
    jnr: "Jr.",
    junior: "Jr.",
    sr: "Sr.",
    snr: "Sr.",
    senior: "Sr.",
    "2nd": "II",
    "3rd": "III",
    "4th": "IV",
  }),
);
const NUMERAL = /^(ii|iii|iv|vi{1,3}|ix|xi{1,3}|xi?v|xvi{1,3})$/;
const MOST_WORDS = 16;

export const PARTICLES: ReadonlySet<string> = new Set([...SURNAME_PARTICLES, ...words("do lo y e of st")]);

export interface PersonName {
  /** Given names first. An initial is one letter. */
  words: string[];
  /** What stood in quotes or brackets: Earl "Buddy" Carter. */
  nicknames: string[];
  generation?: string;
  sex?: "male" | "female";
  /** A title such as Mrs., with which the rest may be a husband's name. */
  isWife: boolean;
  hasTitle: boolean;
}

function opensTitle(word: string): boolean {
  return TITLE_PARTS.has(word) || (isTitle(word) && !PARTICLES.has(word));
}

function wordsIn(text: string): string[] {
  return text.replace(/'/g, "").match(/[a-z0-9]+/g) ?? [];
}

function generationOf(word: string): string | undefined {
  return GENERATIONS.get(word) ?? (NUMERAL.test(word) ? word.toUpperCase() : undefined);
}

/** "JFK Smith" and "PB Shelley" hold initials, unless the whole name is in capitals. */
function withInitialsApart(name: string): string {
  if (!/\p{Ll}/u.test(name)) return name;
  return name.replace(
    /(?<![\p{L}.])(?!JR|SR|II|IV|MD|MP|QC|KC|MR|DR)(?:[A-Z]{2}|[B-DF-HJ-NP-TV-Z]{3})(?![\p{L}])/gu,
    (letters) => {
      return /[AEIOU]/.test(letters.slice(1)) ? letters : [...letters].join(" ");
    },
  );
}

export const parsePerson = memoize((name: string): PersonName => {
  const person: PersonName = { words: [], nicknames: [], isWife: false, hasTitle: false };
  const text = romanized(withInitialsApart(name))
    .replace(/\bph\.? ?d\b\.?|(?<=, ?)(?:m\. ?d|j\. ?d|m\. ?p)\.?$/g, "phd")
    .replace(/^h(?:is|er) (?:royal )?(?=excellency|highness|majesty)|(?<=\bdr\.? )h\. ?c\./g, "")
    .replace(/"([^"]*)"|\(([^)]*)\)|(?<= )'([a-z]+)'(?= )/g, (_all, ...groups: (string | undefined)[]) => {
      const inside = wordsIn(groups[0] ?? groups[1] ?? groups[2] ?? "");
      if (inside.length === 1 && generationOf(inside[0] ?? "")) return ` ${inside[0]} `;
      if (inside.length === 1) person.nicknames.push(...inside);
      return " ";
    });
  const parts = text.split(",").map(wordsIn);
  for (const [index, part] of parts.entries()) {
    // A word alone before any comma is the name itself, as is the second of two: Nassau Senior, Li Xi.
    const fewest = index > 0 ? 0 : 1;
    while (part.length > fewest) {
      const last = part.at(-1) ?? "";
      const isName = /^(senior|junior|xi|vi|bart|md)$/.test(last) && parts.flat().length <= 2;
      if (isName || (!generationOf(last) && !HONOURS.has(last))) break;
      person.generation ??= generationOf(last);
      part.pop();
    }
  }
  const [first = [], second = [], ...rest] = parts.filter((part) => part.length > 0);
  // "George Gordon, Lord Byron" is in order; "Byron, Lord" and "Scott, Sir Walter" are not.
  const inOrder =
    first.length > 1 &&
    second.length > 1 &&
    opensTitle(second[0] ?? "") &&
    !ALSO_GIVEN_NAMES.has(second[0] ?? "") &&
    !PARTICLES.has(first[0] ?? "");
  const all = (inOrder ? [...first, ...second.slice(1)] : [...second, ...rest.flat(), ...first]).slice(0, MOST_WORDS);
  while (all.length > 1 && opensTitle(all[0] ?? "")) {
    const [title = "", next = ""] = all;
    if (ALSO_GIVEN_NAMES.has(title) && !opensTitle(next) && !person.generation?.match(/^[IVX]+$/)) break;
    person.sex = titleGender([title]) ?? person.sex;
    person.isWife ||= WIVES_TITLES.has(title);
    person.hasTitle = true;
    all.shift();
  }
  return { ...person, words: all };
});

/** By the title, or else by a given name that stands before a surname. */
export function sexOf({ sex, words: all }: PersonName): Gender | undefined {
  return sex ?? (all.length > 1 ? forenameGender(all[0]) : undefined);
}
