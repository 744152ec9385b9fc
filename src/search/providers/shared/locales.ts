import type { Filters } from "../../options.ts";

const listed = (codes: string): Set<string> => new Set(codes.split(/\s+/));

/** Brave, You.com and Valyu all take these 36 countries. */
const COUNTRIES = listed(`ar au at be br ca cl dk fi fr de hk in id it jp kr my mx nl nz no cn pl pt ph ru sa za es se
  ch tw tr gb us`);

/** Brave and You.com take these languages. You.com also takes Greek. */
const LANGUAGES = listed(`ar eu bn bg ca zh-hans zh-hant hr cs da nl en et fi fr gl de gu he hi hu is it jp kn ko lv lt
  ms ml mr nb pl pt-br pt-pt pa ro ru sr sk sl es sv ta te th tr uk vi`);

const SPELLINGS = new Map(
  Object.entries({
    ja: "jp",
    no: "nb",
    pt: "pt-pt",
    "pt br": "pt-br",
    zh: "zh-hans",
    "zh tw": "zh-hant",
    "zh hk": "zh-hant",
  }),
);

export function listedCountry({ country = "" }: Filters): string | undefined {
  return COUNTRIES.has(country) ? country.toUpperCase() : undefined;
}

/** The language as those lists spell it. The country chooses between its variants. */
export function listedLanguage({ language = "", country }: Filters): string | undefined {
  const code = SPELLINGS.get(`${language} ${country}`) ?? SPELLINGS.get(language) ?? language;
  return LANGUAGES.has(code) ? code : undefined;
}

/** Google's `hl`, which keeps an old code for Hebrew and has none for plain Chinese. */
export function googleLanguage({ language, country }: Filters): string | undefined {
  if (language === "zh") return country === "tw" || country === "hk" ? "zh-tw" : "zh-cn";
  return language === "he" ? "iw" : language === "nb" ? "no" : language;
}
