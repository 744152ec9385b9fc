import { wordKeys } from "../words.ts";
import { forenameGender, gendersAgree } from "./forenames.ts";
import { basesOf, type Language } from "./inflection.ts";

const LATIN: Language[] = ["polish", "czech", "finnish", "hungarian", "german"];

function mayBeFormOf(word: string, base: string): boolean {
  if (word[0] !== base[0]) return false;
  const languages: Language[] = word < "\u0370" ? LATIN : ["cyrillic", "greek"];
  return word === base || languages.some((language) => basesOf(word, language).includes(base));
}

function isFormOf(form: string[], base: string[], isPerson: boolean): boolean {
  if (form.join() === base.join() || !form.every((word, at) => mayBeFormOf(word, base[at] ?? ""))) return false;
  // Александра Иванова is a name of its own.
  if (isPerson && !gendersAgree(forenameGender(form[0]), forenameGender(base[0]))) return false;
  if ((form[0] ?? "") >= "\u0370") return form.length > 1 || !isPerson;
  // In Latin letters one changed word is as likely another name: Peter Hall and Peter Halle.
  const changed = form.filter((word, at) => word !== base[at]);
  return (
    changed.length > 1 ||
    (form.length > 1 &&
      (changed[0]?.length ?? 0) > 8 &&
      /(?:ll[ae]|lta|s[st]a|sen|n[ae]k|ego|owi)$/.test(changed[0] ?? ""))
  );
}

/** Whether one name is the other in another grammatical case: "Анной Корсаковой" and "Анна Корсакова". */
export function isInflectedForm(a: string, b: string, arePeople: boolean): boolean {
  const [ours, theirs] = [wordKeys(a), wordKeys(b)];
  return ours.length === theirs.length && (isFormOf(ours, theirs, arePeople) || isFormOf(theirs, ours, arePeople));
}

/** A key that a name shares with its inflected forms, as their words start alike. */
export function inflectionKey(name: string): string[] {
  const keys = wordKeys(name);
  const isInflecting = keys.length > 1 || (keys[0] ?? "") >= "\u0370";
  return isInflecting && keys.length <= 6 && !/\d/.test(name)
    ? [`^${keys.map((key, at) => key.slice(0, at === keys.length - 1 ? 4 : 2)).join(" ")}`]
    : [];
}
