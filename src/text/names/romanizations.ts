import { memoize } from "../memoize.ts";

type Rules = [RegExp, string][];

/** English, French and Egyptian spellings of Arabic: Qadhafi and Gaddafi, Najib and Naguib. */
const ARABIC: Rules = [
  [/[aeiu][ld]?d(?:i|ee)ne?$/, "udin"],
  [/([dtkg])h/g, "$1"],
  [/gu(?=[ei])|d?j|[qg]/g, "k"],
  [/ch/g, "sh"],
  [/ou|oo|o/g, "u"],
  [/(?<=in)e$|(?<=a)h$/g, ""],
  [/[ae][iy]|[ey]/g, "i"],
];

/** Russian, Ukrainian and Belarusian, by way of English, German or Polish: Hryhoriy and Grigory. */
const SLAVIC: Rules = [
  [/s?c?h?tsch|shch|szcz|sch|tch|[sc]z|sh/g, "S"],
  [/d?zh/g, "Z"],
  [/[kc]?h/g, "g"],
  [/x/g, "ks"],
  [/w|ff$/g, "v"],
  [/[yj]/g, "i"],
  [/i+(?=[aeou])/g, ""],
  [/[aeo](?=v)/g, "o"],
];

/** Pinyin and Wade-Giles: Zhou and Chou, Xiaoping and Hsiao-p'ing. */
const CHINESE: Rules = [
  [/hs|x/g, "S"],
  [/[zc]h|[jq]/g, "C"],
  [/t[sz]|[zc]/g, "Z"],
  [/ung/g, "ong"],
  [/ien/g, "ian"],
  [/(?<=[ie])h(?![aeiou])/g, ""],
  [/uo/g, "o"],
  [/uei/g, "ui"],
  [/(?<!n)g/g, "k"],
  [/b/g, "p"],
  [/d/g, "t"],
];

/** Revised, McCune-Reischauer and by ear: Jeong-hui, Chong-hui and Chung-hee. */
const KOREAN: Rules = [
  [/ch/g, "j"],
  [/sh/g, "s"],
  [/ee|ui/g, "i"],
  [/(?<![aeiou])woo|oo|e[ou]|ou|u/g, "o"],
  [/(?<=[ao])h(?![aeiou])/g, ""],
  [/(?<!n)g/g, "k"],
  [/b/g, "p"],
  [/d/g, "t"],
  [/r/g, "l"],
];

/** Long vowels, written or not: Ichirou and Ichiro. */
const JAPANESE: Rules = [
  [/o[uh](?![aeiou])/g, "o"],
  [/shi/g, "si"],
  [/chi/g, "ti"],
  [/tsu/g, "tu"],
];

const ONE_OR_TWO_SYLLABLES = /^(?:(?:[zcs]h|hs|t[sz]|[^aeiou])?[yw]?[aeiou]{1,3}(?:ng|[nmklph])?){1,2}$/;
const OPEN_SYLLABLES = /^(?:(?:[sc]h|ts|[^aeiou]y?)?[aeiou][nh]?){1,7}$/;
const FOUR_LETTERS = /^.{4}/;

/** Each language's rules, with a pattern for the words that they apply to. */
const LANGUAGES: [RegExp, Rules][] = [
  [FOUR_LETTERS, ARABIC],
  [FOUR_LETTERS, SLAVIC],
  [ONE_OR_TWO_SYLLABLES, CHINESE],
  [ONE_OR_TWO_SYLLABLES, KOREAN],
  [OPEN_SYLLABLES, JAPANESE],
];

/** Names whose customary spellings no rule connects. */
const CUSTOMARY = `lee li yi ri rhee rhie | park pak bak | choi choe tsoi | roh noh no ro | lim im rim yim | ryu yoo yu ryoo
oh o | ahn an | woo u wu | chen chan tan | wang wong ong | zhang cheung | huang wong hwang | liu lau | lin lam lim | wu ng goh
zhou chow | yang yeung | liang leung | xu hui | cai choi chua | guo kwok | uthman osman othman usman | ibrahim brahim ebrahim
sulayman suleiman soliman suleyman | khadija hatice | rida reza redha riza | ramadan ramazan | fadl fazl fazal`;

const CUSTOMARY_GROUPS = CUSTOMARY.split(/[|\n]/).map((group) => group.trim().split(" "));

const keysOf = memoize((word: string): string[] => [
  ...LANGUAGES.flatMap(([shape, rules], language) => {
    if (!shape.test(word)) return [];
    const key = rules.reduce((text, [pattern, plain]) => text.replace(pattern, plain), word);
    return `${language} ${key.replace(/(.)\1+/g, "$1")}`;
  }),
  ...CUSTOMARY_GROUPS.filter((group) => group.includes(word)).map((group) => group.join()),
]);

/** Whether two systems of romanising one language could give these two words for the same one. */
export function areRomanizedAlike(a: string, b: string): boolean {
  const theirs = keysOf(b);
  return keysOf(a).some((key) => theirs.includes(key));
}

/** A whole name's consonants, in classes so wide that most romanisations of it agree. */
export function skeletonOf(words: string[]): string {
  return words
    .join("")
    .replace(/[aeiu]ld(?=in)/g, "d")
    .replace(/[aeiouyh]/g, "")
    .replace(/[td]?[cgjkqsxz]/g, "k")
    .replace(/[bfvw]/g, "p")
    .replace(/d/g, "t")
    .replace(/(\D)\1+/g, "$1");
}
