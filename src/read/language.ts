/** The commonest short words of each language, leaving out those that a neighbour uses as often. */
const COMMON_WORDS = Object.entries({
  en: "the and of that with was his her which from have were",
  de: "der die und das nicht ist mit sich auf ein eine auch",
  fr: "les et est une dans pour qui pas sur avec du au",
  es: "el los las y por con su pero más como fue sus",
  it: "il di che non per della gli sono nel è anche alla",
  pt: "não uma com os em do ao são foi mais pelo também",
  nl: "het een van dat niet zijn voor op ook aan werd naar",
  sv: "och att är som för med inte på till av ett från",
  pl: "się nie że jest przez oraz jak dla był w z od",
  ru: "не что на как это был его она из от было только",
}).map(([language, words]) => ({ language, words: new Set(words.split(" ")) }));
const ANY_COMMON_WORD = new Set(COMMON_WORDS.flatMap(({ words }) => [...words]));
const BEYOND_LATIN = /[\u0370-\u1dff\u3000-\uffff]/;

const SCRIPTS: [language: string, letters: RegExp, share: number][] = [
  ["ja", /[\u3040-\u30ff]/g, 0.1],
  ["ko", /[\uac00-\ud7af]/g, 0.3],
  ["zh", /[\u4e00-\u9fff]/g, 0.4],
  ["el", /[\u0370-\u03ff]/g, 0.4],
  ["he", /[\u05d0-\u05ea]/g, 0.4],
  ["th", /[\u0e00-\u0e7f]/g, 0.4],
  ["uk", /[їєі]/g, 0.02],
];

/** The stated language as a tag or, where none is stated, one that the text makes plain. */
export function languageOf(stated: string | undefined, text: string): string | undefined {
  const [, language, script, region] =
    /^([a-z]{2,3})(?:[-_]([a-z]{4}))?(?:[-_]([a-z]{2}))?\b/i.exec(stated?.trim() ?? "") ?? [];
  if (language && language !== "und")
    return [language.toLowerCase(), script, region?.toUpperCase()].filter(Boolean).join("-");
  const start = Math.max(0, Math.floor(text.length / 2) - 1500);
  return guessLanguage(text.slice(start, start + 3000).toLowerCase());
}

function guessLanguage(sample: string): string | undefined {
  const script =
    BEYOND_LATIN.test(sample) &&
    SCRIPTS.find(([, letters, share]) => (sample.match(letters)?.length ?? 0) > sample.length * share);
  if (script) return script[0];
  const all = sample.match(/\p{L}+/gu) ?? [];
  const common = all.filter((word) => ANY_COMMON_WORD.has(word));
  const [best, second] = COMMON_WORDS.map(({ language, words }) => ({
    language,
    hits: common.reduce((sum, word) => sum + Number(words.has(word)), 0),
  })).sort((a, b) => b.hits - a.hits);
  if (!best || !second) return undefined;
  return best.hits >= Math.max(3, all.length * 0.07, second.hits * 2) ? best.language : undefined;
}
