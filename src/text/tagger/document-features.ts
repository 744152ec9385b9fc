// The second pass: what the first made of the same words elsewhere in the text. A name seen in a clear place is a name everywhere.
import { hashText } from "../words.ts";
import { type Phrase, probabilitiesOf } from "./phrases.ts";
import type { Token } from "./tokens.ts";
import { type Describer, type Features, mix } from "./weights.ts";

/** Summed over the places where some words occur. */
interface Votes {
  count: number;
  person: number;
  organization: number;
}

const NO_VOTES: Votes = { count: 0, person: 0, organization: 0 };
const LIKELY = 0.3;
/** How a word relates to a longer name: its first word, last word, another word, or its initials. */
const [FIRST, LAST, INNER, INITIALS] = [1, 2, 3, 4];

function level(probability: number): number {
  return probability < 0.03 ? 0 : 1 + Math.min(4, Math.floor(probability * 5));
}

function addVotes(features: Features, template: number, length: number, all = NO_VOTES, own = NO_VOTES): void {
  const count = all.count - own.count;
  const [person, organization] = [all.person - own.person, all.organization - own.organization];
  if (count === 0) {
    features.add(template, length);
    return;
  }
  const weight = count < 2 ? 0 : count < 5 ? 1 : 2;
  features.add(template + 1, length, level(person / count));
  features.add(template + 2, length, level(organization / count));
  features.add(template + 3, length, weight, level(person / count));
  features.add(template + 4, length, weight, level(organization / count));
}

export function documentFeatures(tokens: Token[], phrases: Phrase[], scores: Float32Array): Describer {
  const probabilities = probabilitiesOf(phrases, scores);
  const idAt = (at: number): number => tokens[at]?.type.id ?? 0;
  const isCapitalised = (at: number): boolean => at >= 0 && tokens[at]?.type.form === "capitalised";
  const votes = new Map<number, Votes>();
  const vote = (key: number, { person, organization }: Votes): void => {
    const sum = votes.get(key) ?? NO_VOTES;
    votes.set(key, {
      count: sum.count + 1,
      person: sum.person + person,
      organization: sum.organization + organization,
    });
  };
  const keys: number[] = [];
  const own = phrases.map(({ from, to }, index): Votes => {
    let key = 0;
    for (let at = from; at <= to; at++) key = mix(key, idAt(at));
    keys.push(key);
    const person = probabilities[2 * index] as number;
    const organization = probabilities[2 * index + 1] as number;
    const isLikely = person + organization > LIKELY;
    // That "Mary" is no name inside "Mary Shelley" says nothing of "Mary" alone.
    if (!isLikely && (isCapitalised(from - 1) || isCapitalised(to + 1))) return NO_VOTES;
    const mine = { count: 1, person, organization };
    vote(key, mine);
    if (!isLikely || from === to) return mine;
    let initials = "";
    for (let at = from; at <= to; at++) {
      if (!isCapitalised(at)) continue;
      vote(mix(at === from ? FIRST : at === to ? LAST : INNER, idAt(at)), mine);
      initials += tokens[at]?.type.lower.charAt(0);
    }
    vote(mix(INITIALS, hashText(initials)), mine);
    return mine;
  });
  return (index, features) => {
    const { from, to } = phrases[index] as Phrase;
    const length = from === to ? 0 : 1;
    const mine = own[index] as Votes;
    features.add(300, length, level(probabilities[2 * index] as number));
    features.add(301, length, level(probabilities[2 * index + 1] as number));
    addVotes(features, 310, length, votes.get(keys[index] as number), mine);
    const counted = length > 0 && mine.person + mine.organization > LIKELY ? mine : NO_VOTES;
    addVotes(features, 320, length, votes.get(mix(FIRST, idAt(from))), counted);
    addVotes(features, 330, length, votes.get(mix(LAST, idAt(to))), counted);
    if (length > 0) {
      addVotes(features, 340, length, votes.get(mix(0, idAt(from))));
      addVotes(features, 350, length, votes.get(mix(0, idAt(to))));
    } else {
      addVotes(features, 360, length, votes.get(mix(INNER, idAt(from))));
      addVotes(features, 370, length, votes.get(mix(INITIALS, idAt(from))));
    }
  };
}
