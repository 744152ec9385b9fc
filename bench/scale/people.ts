import { pick } from "../random.ts";
import { capitalised, list, type Random, word, zipf } from "./words.ts";

// Commonest first. Some are nicknames or other spellings of others.
const FORENAMES =
  list(`John, Mary, James, Robert, Michael, Susan, David, William, Linda, Richard, Karen, Thomas, Sarah, Mark, Elizabeth
  Steven, Anna, Paul, Laura, Daniel, Helen, Peter, Nancy, George, Carol, Edward, Ruth, Brian, Sharon, Kevin, Alice, Frank
  Bob, Mike, Bill, Tom, Liz, Stephen, Ann, Anne, Jon, Sara, Kate, Katherine, Catherine, Jeff, Jeffrey, Geoffrey, Chris
  Henry, Julia, Walter, Diane, Arthur, Grace, Louis, Irene, Carlos, Maria, Ahmed, Fatima, Ivan, Olga, Pierre, Claire
  Hans, Ingrid, Raj, Priya, Kenji, Yuki, Omar, Leila, Marco, Lucia, Pedro, Rosa, Victor, Nora, Hugo, Vera, Oscar, Edith`);
const ENDINGS = list("son, sen, ton, ley, man, mann, er, ford, ez, ini");
const INITIALS = [..."ABCDEFGHJKLMPRSTW"];
const SURNAMES = 30_000;
/** Zipf's law alone would give a fifteenth of all people one surname. This gives the commonest about 1%. */
const SKIPPED_RANKS = 12;
const CIRCLE = 20;

export interface Person {
  nodeId: string;
  name: string;
  forename: string;
  surname: string;
  address: string;
}

function ranked(count: number, random: Random): number {
  return Math.floor(SKIPPED_RANKS * (1 + count / SKIPPED_RANKS) ** random()) - SKIPPED_RANKS;
}

/** Most famous first. The pools of names are the same at every size, so a larger collection has more namesakes. */
export function makePeople(count: number, random: Random, surnames = SURNAMES): Person[] {
  const people = new Map<string, Person>();
  while (people.size < count) {
    const forename = FORENAMES[ranked(FORENAMES.length, random)] ?? "";
    const rank = ranked(surnames, random);
    const surname = capitalised(word(30 + Math.floor(rank / 2)).replaceAll("é", "e")) + ENDINGS[rank % ENDINGS.length];
    const name = [forename, ...(random() < 0.2 ? [`${pick(INITIALS, random)}.`] : []), surname].join(" ");
    const address = `${forename}.${surname}@firm${people.size % 97}.example`.toLowerCase();
    if (!people.has(name)) people.set(name, { nodeId: `n${people.size}`, name, forename, surname, address });
  }
  return [...people.values()];
}

/** Different people: one who is drawn by fame, and others from that person's circle or by fame. */
export function drawCast(people: Person[], size: number, random: Random): Person[] {
  const first = random() < 0.5 ? zipf(people.length, random) : Math.floor(random() * people.length);
  const cast = new Set([first]);
  while (cast.size < size) {
    cast.add(random() < 0.7 ? (first + 1 + zipf(CIRCLE, random)) % people.length : zipf(people.length, random));
  }
  return [...cast].flatMap((index) => people[index] ?? []);
}
