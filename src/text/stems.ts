export type Stemmer = (word: string) => string;

const STEMMERS: Record<string, () => Promise<{ stemmer: Stemmer }>> = {
  da: () => import("@orama/stemmers/danish"),
  de: () => import("@orama/stemmers/german"),
  en: () => import("@orama/stemmers/english"),
  es: () => import("@orama/stemmers/spanish"),
  fi: () => import("@orama/stemmers/finnish"),
  fr: () => import("@orama/stemmers/french"),
  hu: () => import("@orama/stemmers/hungarian"),
  it: () => import("@orama/stemmers/italian"),
  nb: () => import("@orama/stemmers/norwegian"),
  nl: () => import("@orama/stemmers/dutch"),
  no: () => import("@orama/stemmers/norwegian"),
  pt: () => import("@orama/stemmers/portuguese"),
  ro: () => import("@orama/stemmers/romanian"),
  ru: () => import("@orama/stemmers/russian"),
  sv: () => import("@orama/stemmers/swedish"),
  tr: () => import("@orama/stemmers/turkish"),
  uk: () => import("@orama/stemmers/ukrainian"),
};

/** The stemmer for a BCP 47 tag. English stands in where there is none, as pages often state the wrong language. */
export async function stemmerFor(language: string): Promise<Stemmer> {
  const code = language.split("-")[0] ?? "";
  const load = (Object.hasOwn(STEMMERS, code) && STEMMERS[code]) || STEMMERS.en;
  return (await (load as () => Promise<{ stemmer: Stemmer }>)()).stemmer;
}
