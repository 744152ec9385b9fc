// Gives each tagged name the spelling under which it is proposed, so that "Keats" counts for the text's "John Keats".
import { isForename } from "../mentions/lexicon.ts";
import { append } from "../mentions/name-index.ts";
import { forenameGender } from "../names/forenames.ts";
import { isTitle, titleGender } from "../names/titles.ts";
import { wordKeys } from "../words.ts";
import type { TaggedName } from "./tagger.ts";

export interface WholeName extends Pick<TaggedName, "start" | "end" | "kind"> {
  name: string;
}

interface Use extends TaggedName {
  name: string;
  /** The keys of its words, less a leading title. */
  words: string[];
  title: string;
}

/** Someone whom the text names in full. */
interface Person {
  name: string;
  words: string[];
  uses: Use[];
  /** Women and knights are seldom called by the surname alone where another bears it. */
  goesBySurname: boolean;
  isInTitle: boolean;
}

const LEAST_CONFIDENCE = 0.6;
/** An organization of one word is the model's weakest guess: it takes creeds, titles and towns for them. */
const LEAST_FOR_ONE_WORD = 0.85;
const OFTEN = 10;
/** The offset given to a name in the source's title. */
const IN_TITLE = -1;
/** How far a short form may follow the only place where its bearer is named in full. */
const REACH = 3000;
/** A heading that has run into a name, as in "VIII Shelley", or the end of one written "Smith, James D.". */
const FRAGMENT = /^(?:[IVX]{2,}|\d+)\b|\b\p{Lu}\.$/u;
/** Titles that stand in for a forename. */
const PEERAGE = /^(?:lord|lady|count|countess|baron|baroness)$/;

/** "LEIGH HUNT" in a heading, as a node would be named. An organization's capitals may be its own. */
function spellingOf(text: string, { start, end, kind }: TaggedName): string {
  const name = text.slice(start, end).replace(/\s+/g, " ");
  if (kind !== "person" || /\p{Ll}/u.test(name)) return name;
  return name.replace(/\p{L}+/gu, (word) =>
    /^[IV]+$/.test(word) ? word : word.charAt(0) + word.slice(1).toLowerCase(),
  );
}

function useOf(text: string, tagged: TaggedName): Use {
  const name = spellingOf(text, tagged);
  const [first = "", ...rest] = wordKeys(name);
  const isTitled = tagged.kind === "person" && rest.length > 0 && isTitle(first);
  return { ...tagged, name, title: isTitled ? first : "", words: isTitled ? rest : [first, ...rest] };
}

/** Who a name is within one text, if it says enough: "percy shelley", with or without a middle name. */
function identityOf({ kind, words, title }: Use): string | undefined {
  if (kind !== "person") return undefined;
  if (words.length > 1) return `${title === "mrs" || title === "sir" ? title : ""} ${words[0]} ${words.at(-1)}`;
  return PEERAGE.test(title) && !isForename(words[0] ?? "") ? `${title} ${words[0]}` : undefined;
}

function personOf(uses: Use[]): Person {
  const counts = new Map<string, number>();
  for (const { name } of uses) counts.set(name, (counts.get(name) ?? 0) + 1);
  const isInTitle = uses[0]?.start === IN_TITLE;
  const { name, words, title } = (isInTitle ? uses.slice(0, 1) : uses).reduce((a, b) =>
    (counts.get(b.name) ?? 0) > (counts.get(a.name) ?? 0) ? b : a,
  );
  const isWoman = (titleGender([title]) ?? forenameGender(words[0])) === "female";
  return { name, words, uses, goesBySurname: !isWoman && title !== "sir", isInTitle };
}

/**
 * The bearer whom the source's title names, or else who is named at least twice as often as any other. The
 * first to be introduced, if named often, need only match the others.
 */
function foremost(bearers: Person[], weightOf: (person: Person) => number): Person | undefined {
  const [best, second] = bearers
    .map((person, at) => {
      const favour = person.isInTitle ? 100 : at === 0 && person.uses.length >= OFTEN ? 2 : 1;
      return { person, weight: weightOf(person) * favour };
    })
    .sort((a, b) => b.weight - a.weight);
  return best && best.weight >= 2 * (second?.weight ?? 0) ? best.person : undefined;
}

function follows(use: Use, full: Use): boolean {
  return use.start > full.start && use.start - full.end < REACH;
}

/** How to name the uses of one word that stands alone. Undefined where it could be several people's. */
function shortFormNamer(
  uses: Use[],
  bearers: { surname: Person[]; forename: Person[] },
): (use: Use) => string | undefined {
  // Whoever is named once, and not just before an early use of the short form, is some relative.
  const isIntroduced = ({ uses: [first, again], goesBySurname, isInTitle }: Person): boolean => {
    if (goesBySurname && (again || isInTitle)) return true;
    const early = uses.slice(0, goesBySurname ? Math.ceil(uses.length / 3) : 1);
    return early.some((use) => follows(use, first as Use));
  };
  const introduced = bearers.surname.filter(isIntroduced);
  const bySurname = foremost(introduced, (it) => it.uses.length * (it.goesBySurname ? 1 : 0.1));
  const byForename = foremost(bearers.forename, (it) => it.uses.length);
  const isMostlyForename = (byForename?.uses.length ?? 0) > (bySurname?.uses.length ?? 0);
  return (use) => {
    const isKnownForename = isForename(use.words[0] ?? "");
    if (titleGender([use.title]) === "female" && !isKnownForename) return use.name;
    if (bySurname && !isMostlyForename && !isKnownForename) {
      return bySurname.goesBySurname || titleGender([use.title]) !== "male" ? bySurname.name : use.name;
    }
    if (use.isPlaceWord && !use.title && !byForename) return undefined;
    if (use.kind !== "person") return use.confidence >= LEAST_FOR_ONE_WORD ? use.name : undefined;
    const [first, again] = byForename?.uses ?? [];
    if (first && (again || follows(use, first))) return byForename?.name;
    if (introduced.length + bearers.forename.length > 0 || (use.isEverydayWord && !use.title)) return undefined;
    // A forename alone could be anyone's, unless a text keeps using it and never gives it a surname.
    return isKnownForename && uses.length < OFTEN ? undefined : use.name;
  };
}

/** The confident names among `tagged`, in order, less the short forms that could be several people's. */
export function wholeNames(
  text: string,
  tagged: TaggedName[],
  title: { text: string; tagged: TaggedName[] },
): WholeName[] {
  const uses = tagged
    .filter(({ confidence }) => confidence >= LEAST_CONFIDENCE)
    .map((name) => useOf(text, name))
    .filter(({ name, kind }) => kind !== "person" || !FRAGMENT.test(name));
  const inTitle = title.tagged.map((name) => ({ ...useOf(title.text, name), start: IN_TITLE, end: IN_TITLE }));
  const [identities, shortForms] = [new Map<string, Use[]>(), new Map<string, Use[]>()];
  const names = new Map<Use, string | undefined>();
  for (const use of [...inTitle.filter(identityOf), ...uses]) {
    const identity = identityOf(use);
    if (identity !== undefined) append(identities, identity, use);
    if (identity === undefined && use.words.length === 1) append(shortForms, use.words.join(), use);
    else names.set(use, use.name);
  }
  const [byForename, bySurname] = [new Map<string, Person[]>(), new Map<string, Person[]>()];
  for (const person of [...identities.values()].map(personOf)) {
    if (person.words.length > 1) append(byForename, person.words[0] ?? "", person);
    append(bySurname, person.words.at(-1) ?? "", person);
  }
  for (const [word, all] of shortForms) {
    const bearers = { surname: bySurname.get(word) ?? [], forename: byForename.get(word) ?? [] };
    const nameOf = shortFormNamer(all, bearers);
    for (const use of word.length > 1 ? all : []) names.set(use, nameOf(use));
  }
  return uses.flatMap((use) => {
    const name = names.get(use);
    return name ? { start: use.start, end: use.end, kind: name === use.name ? use.kind : "person", name } : [];
  });
}
