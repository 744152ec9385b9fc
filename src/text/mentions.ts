import { type About, analyse, type TextMentions } from "./mentions/analyse.ts";
import type { NameIndex } from "./mentions/name-index.ts";

export type { NamedNode } from "./mentions/name-forms.ts";
export { buildNameIndex } from "./mentions/name-index.ts";
export type { Mention } from "./mentions/roles.ts";
export { voicesAt, voicesIn } from "./mentions/turns.ts";
export type { About, NameIndex, TextMentions };

/** Finds where a text names the index's nodes, whom it is about, and who speaks in it. */
export function findMentions(text: string, index: NameIndex, about: About = {}): TextMentions {
  return analyse(text, index, about).found;
}
