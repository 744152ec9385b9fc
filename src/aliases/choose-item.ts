import type { WikidataChoice } from "../board/identity/aliases.ts";
import type { Node } from "../board/records.ts";
import { foldName } from "../text/fold.ts";
import { isPersonalKind } from "../text/names/compare.ts";

const NEVER_AN_ENTITY = /^wikimedia |^(family|given|male given|female given|unisex given) name|^surname|^wikinews /i;
const A_WORK =
  /^(?:\d{4} )?(?:[\w-]+ ){0,3}(painting|portrait|sculpture|photograph|print|drawing|statue|film|album|song|single|novel|book|play|poem|opera|episode|series|article|entry|edition|biography|video game|ship|street|asteroid|crater)(?:$| (?:by|of|in|on|from|about|directed|published)\b| ?[(,])/i;
const A_PLACE =
  /^(?:[\w-]+ ){0,2}(city|town|township|village|hamlet|community|commune|municipality|settlement|county|parish|river|lake|mountain|island)(?:$| (?:in|of|on|and)\b|,)/i;
const PEOPLE_AND_BODIES = /^(person|people|human|organi[sz]ation|org|company|institution)$/i;
const SMALL_WORDS = new Set(["the", "and", "for", "with", "from", "who", "was", "his", "her", "born", "died"]);

function wordsOf(text: string): Set<string> {
  const words = foldName(text).match(/[\p{L}\p{N}]{3,}/gu) ?? [];
  return new Set(words.filter((word) => !SMALL_WORDS.has(word)));
}

function yearsOf(text: string): number[] {
  return (text.match(/\b(?:1\d|20)\d\d\b/g) ?? []).map(Number);
}

/** Whether the node's year of birth or death is far from every year in the item's description. */
function livedAtAnotherTime(node: Node, description: string): boolean {
  const lifeFields = Object.entries(node.meta).filter(([key]) => /born|birth|died|death/i.test(key));
  const ours = yearsOf(lifeFields.map(([, value]) => String(value)).join(" "));
  const theirs = yearsOf(description.match(/\d{4}\s*[-–]\s*\d{4}/)?.[0] ?? "");
  return ours.length > 0 && theirs.length > 0 && !ours.some((a) => theirs.some((b) => Math.abs(a - b) <= 2));
}

/**
 * The items that could be this node. Drops pages about names, works and places named after a person, and people whose
 * life dates differ.
 */
export function plausibleItems(node: Node, choices: WikidataChoice[]): WikidataChoice[] {
  const kind = typeof node.meta.kind === "string" ? node.meta.kind : undefined;
  // With no kind, "Frankenstein" may well be the novel.
  const isAgent = kind === undefined ? node.name.includes(" ") : PEOPLE_AND_BODIES.test(kind);
  return choices.filter(({ description }) => {
    if (NEVER_AN_ENTITY.test(description) || (isAgent && A_WORK.test(description))) return false;
    if (isPersonalKind(kind) && A_PLACE.test(description)) return false;
    return !livedAtAnotherTime(node, description);
  });
}

/** The supported item, if exactly one is. Search rank never decides. */
export function onlySupported(
  choices: WikidataChoice[],
  isSupported: (choice: WikidataChoice) => boolean,
): WikidataChoice | undefined {
  const [supported, ...others] = choices.filter(isSupported);
  return others.length === 0 ? supported : undefined;
}

/** The only item whose description has a distinguishing word from the node's meta or names one of its neighbours. */
export function describedItem(node: Node, neighbours: string[], choices: WikidataChoice[]): WikidataChoice | undefined {
  const { kind: _kind, ...facts } = node.meta;
  const ownName = wordsOf(node.name);
  const described = choices.map(({ description }) => wordsOf(description));
  const clues = [...wordsOf(Object.values(facts).join(" "))].filter((word) => {
    return !ownName.has(word) && described.filter((words) => words.has(word)).length === 1;
  });
  return onlySupported(choices, ({ description }) => {
    const words = wordsOf(description);
    return clues.some((clue) => words.has(clue)) || neighbours.some((name) => description.includes(name));
  });
}
