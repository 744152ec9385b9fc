import { foldName } from "../../../text/fold.ts";

type Sort = "person" | "organization";

/** One sort of link, and the words in which tables and registers write it. */
interface Concept {
  kind: string;
  /** Words that mean just the same. */
  same?: string;
  /** What the first end is to the second. Each also stands with "of" or "at". */
  roles?: string;
  /** Words that mean the same from the other end. */
  reversed?: string;
  /** Kinds that cover it, for a schema that lacks it. */
  broader?: string;
  ends?: [Sort | undefined, Sort | undefined];
  symmetric?: boolean;
  /** The field `relationship` of a broader kind. */
  relationship?: string;
}

const PEOPLE: Concept["ends"] = ["person", "person"];
const KIN = { broader: "family relative_of", ends: PEOPLE };
const AT_A_BODY: Concept["ends"] = ["person", "organization"];

const CONCEPTS: Concept[] = [
  {
    kind: "married",
    same: "married_to marriage spouse spouse_of",
    roles: "wife husband",
    symmetric: true,
    relationship: "spouses",
    ...KIN,
  },
  {
    kind: "parent_of",
    roles: "father mother",
    reversed: "child_of son_of daughter_of",
    relationship: "parent and child",
    ...KIN,
  },
  {
    kind: "sibling_of",
    same: "sibling siblings",
    roles: "brother sister",
    symmetric: true,
    relationship: "siblings",
    ...KIN,
  },
  {
    kind: "relative_of",
    same: "relative family kin",
    roles:
      "cousin uncle aunt nephew niece grandparent grandchild grandfather grandmother son daughter adoptive_parent step_parent foster_parent",
    symmetric: true,
    ends: PEOPLE,
  },
  { kind: "partner_of", same: "partner partners", broader: "associate knew", symmetric: true },
  {
    kind: "friend_of",
    same: "friend friends friends_with friendship",
    broader: "knew associate",
    ends: PEOPLE,
    symmetric: true,
  },
  { kind: "knew", same: "knows acquaintance acquainted_with", ends: PEOPLE, symmetric: true },
  { kind: "associate_of", same: "associate associates associated_with", symmetric: true },
  { kind: "met", same: "met_with meeting", broader: "knew", ends: PEOPLE, symmetric: true },
  {
    kind: "worked_with",
    same: "works_with collaborated collaborated_with",
    roles: "colleague coauthor co_author business_partner",
    broader: "associate",
    symmetric: true,
  },
  {
    kind: "directed",
    same: "directs directorship",
    roles:
      "director board_member trustee chair chairman chairwoman chairperson president ceo chief_executive managing_director",
    reversed: "directed_by has_director",
    broader: "worked_for",
    ends: AT_A_BODY,
  },
  {
    kind: "worked_for",
    same: "works_for works_at worked_at employed_by employed_at employment",
    roles: "employee officer secretary treasurer manager staff cfo",
    reversed: "employs employed employer_of",
    ends: ["person", undefined],
  },
  {
    kind: "owned",
    same: "owns ownership",
    roles:
      "owner shareholder beneficial_owner ultimate_beneficial_owner stockholder parent_company parent_organization ultimate_parent_company",
    reversed: "owned_by subsidiary_of",
    ends: [undefined, "organization"],
  },
  { kind: "founded", roles: "founder co_founder cofounder", reversed: "founded_by", ends: [undefined, "organization"] },
  {
    kind: "member_of",
    same: "member membership belongs_to",
    reversed: "has_member",
    ends: [undefined, "organization"],
  },
  { kind: "affiliated_with", broader: "worked_for" },
  { kind: "paid", same: "pays payment paid_to", reversed: "paid_by" },
  { kind: "donated_to", same: "donated donation", roles: "donor", broader: "paid supported" },
  {
    kind: "taught",
    same: "teaches mentored",
    roles: "teacher mentor tutor",
    reversed: "student_of pupil_of taught_by mentored_by",
    ends: PEOPLE,
  },
  {
    kind: "supervised",
    roles: "supervisor doctoral_advisor",
    reversed: "supervised_by",
    broader: "mentored taught",
    ends: PEOPLE,
  },
  { kind: "wrote_to", same: "emailed letter letter_to" },
  { kind: "wrote", same: "authored", roles: "author", reversed: "written_by" },
  { kind: "contracted_with", same: "contract contract_with did_business_with", symmetric: true },
  { kind: "sued", same: "sues", reversed: "sued_by" },
  { kind: "linked_to", same: "connected_to", symmetric: true },
];

/** What some words mean: a concept's own kind, a role within it, or the concept from its other end. */
export interface Meaning {
  concept: Concept;
  as: "same" | "role" | "reversed";
}

const wordsIn = (list = ""): string[] => list.split(" ").filter(Boolean);

const MEANINGS = new Map(
  CONCEPTS.flatMap((concept) => {
    const roles = wordsIn(concept.roles).flatMap((role) => [role, `${role}_of`, `${role}_at`]);
    const entries = (words: string[], as: Meaning["as"]): [string, Meaning][] =>
      words.map((word) => [word, { concept, as }]);
    return [
      ...entries(roles, "role"),
      ...entries([concept.kind, ...wordsIn(concept.same)], "same"),
      ...entries(wordsIn(concept.reversed), "reversed"),
    ];
  }).reverse(),
);

/** A link's words as a kind: "Director of" and "DIRECTOR_OF" are `director_of`. */
export function kindName(label: string): string {
  const spaced = label.replace(/(?<=\p{Ll})(?=\p{Lu})/gu, " ").toLowerCase();
  return spaced.replace(/[^\p{L}\p{M}\p{N}]+/gu, "_").replace(/^_|_$/g, "") || label;
}

export function meaningOf(label: string): Meaning | undefined {
  return MEANINGS.get(foldName(kindName(label)).replace(/^(is|was)_(an?_|the_)?/, ""));
}

export function broaderKinds({ concept }: Meaning): string[] {
  return wordsIn(concept.broader);
}

/** A bare noun such as "director" does not say which end is the director. */
export function isBareNoun(label: string): boolean {
  return meaningOf(label)?.as !== "reversed" && !/_(of|at|to|for|by)$|ed$|s$/.test(kindName(label));
}

/** What each end must be, in the order in which the words put them. */
export function sortsOfEnds(label: string): (Sort | undefined)[] {
  const meaning = meaningOf(label);
  const ends = meaning?.concept.ends ?? [];
  return meaning?.as === "reversed" ? ends.toReversed() : ends;
}
