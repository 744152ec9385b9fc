import { pick } from "../random.ts";

export type Random = () => number;

export const list = (text: string): string[] => text.trim().split(/\s*,\s*|\s*\n\s*/);
const SYLLABLES =
  list(`al, bar, bel, cor, dan, del, em, fal, gar, hal, is, jor, kel, lan, lé, mar, mor, nel, or, pem, quin
  ros, sal, sten, tor, ul, van, wick, yar, zel`);
export const TIES = list(
  "met, wrote to, quarrelled with, worked for, lent money to, travelled with, testified against",
);
export const COMMON =
  list(`the, of, and, a, in, to, was, that, with, for, had, on, by, at, from, after, year, letter, house, town
  report, money, later, first, court, council, winter, agreed, refused, published, returned, account, family, long`);

export function word(index: number): string {
  const syllable = SYLLABLES[index % SYLLABLES.length] ?? "";
  return index < SYLLABLES.length ? syllable : syllable + word(Math.floor(index / SYLLABLES.length));
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** From 0 to `count` - 1 by Zipf's law, as words and fame are spread. */
export function zipf(count: number, random: Random): number {
  return Math.floor((count + 1) ** random()) - 1;
}

export function prose(words: number, random: Random): string {
  const next = (): string => (random() < 0.6 ? pick(COMMON, random) : `${word(zipf(50_000, random))}ing`);
  return Array.from({ length: words }, next).join(" ");
}
