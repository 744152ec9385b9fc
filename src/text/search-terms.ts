import { type NamedNode, nameForms } from "./mentions/name-forms.ts";
import { wordKeys } from "./words.ts";

/** The text as words for an FTS5 table. Scripts without spaces become one character a word, found as phrases. */
export function indexableText(text: string): string {
  return wordKeys(text).join(" ");
}

/** Indexable phrases, one of which is in the title, author or text of every document that can mention the node. */
export function searchPhrases(node: Omit<NamedNode, "nodeId">): string[] {
  // A surname may be found only in the German genitive.
  const forms = nameForms(node).flatMap(({ person, keys }) =>
    person ? [person.family, `${person.family}s`] : keys.join(" "),
  );
  const phrases = [...new Set(forms)];
  return phrases.filter((phrase) => !phrases.some((other) => other !== phrase && ` ${phrase} `.includes(` ${other} `)));
}
