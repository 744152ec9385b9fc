import { wordKeys } from "../words.ts";

/** Each entry: how a dictionary form ends ("-" for a consonant), then what the other cases put in its place. */
const PARADIGMS = {
  // Russian and Ukrainian.
  cyrillic: `
    -: а у ом е ем ым им і ові еві | й: я ю ем е и єм єві ї | ь: я ю ем е и ью і еві | о: а у ом е і ові
    а: ы и е у ой ей і ою ею ої ій | я: и е ю ей і ї ею єю ям | е: я ю ем и і ого ому им | га: зі | ка: ці | ха: сі
    ый: ого ому ым ом | ий: ого ому им ом его ему ем ім | ой: ого ому ым им ом | ій: ього ьому ім
    ая: ой ую ей | яя: ей юю | ое: ого ому ым им ом | ее: его ему им ем | ые: ых ым ыми | ие: их им ими | і: их им ими
    и: ей ям ями ях ов ам ами ах | ы: ов ам ами ах | ел: ла лу лом ле | ец: ца цу цом цем це | ець: ця цю цем ці цеві
    ок: ка ку ком ке | ек: ка ку ком ке | ев: ьва ьву ьвом ьве | ів: ова ову овом ові ева еву евом | ір: ора ору ором`,
  polish: `
    -: a u owi em iem ie e | a: y i ie ę ą ej iej | i: iego iemu im | y: ego emu ym | e: ego emu ym ych | ie: iego iemu im ich
    o: a u em iem i ę ą | ek: ka kowi kiem ku | ec: ca cowi cem cu | el: ła łowi łem le | ka: ce | ga: dze | ra: rze | ta: cie
    da: dzie | ła: le | r: rze | t: cie | d: dzie`,
  // Czech and Slovak.
  czech: `
    -: a e u i ovi em om | a: y e u ou ovi i ej | e: i | ý: ého ému ým ém | í: ího ímu ím ích | é: ého ému ým ém ých | o: a u em ovi
    ek: ka kovi kem ku kom | ec: ce covi cem ci | el: la lovi lem le | ka: ce | ga: ze | ha: ze`,
  finnish: `
    -: in ia ille illa ilta issa ista iin iksi ina | nen: sen sta selle sella selta sessa sesta seen seksi sena
    s: ksen sta kselle ksella kselta ksessa ksesta kseen | e: een etta eelle eella eelta eessa eesta eeseen
    ${finnishVowelStems()}`,
  hungarian: `
    -: t ot et at nak nek ban ben ba be ból ből ra re ról ről tól től hoz hez höz nál nél on en ért ig
    ${[..."bcdfghjklmnprstvz"].map((last) => `${last}: ${last}${last}al ${last}${last}el`).join(" | ")}
    sz: sszal sszel | cs: ccsal ccsel | gy: ggyal ggyel | ny: nnyal nnyel
    ${[..."aeiouy"].map((last) => `${last}: ${"t val vel nak nek ban ben ra re ról ről tól től hoz hez nál nél ért".replace(/\S+/g, `${last}$&`)}`).join(" | ")}`,
  german: "-: s es | a: as | e: es en er em | i: is | o: os | y: ys | er: en em e | es: en em e",
  // Swedish, Danish, Norwegian and Dutch.
  nordic: "-: s | a: as | e: es | i: is | o: os | u: us | y: ys",
  greek: "ος: ου ο ε | ης: η | ας: α | α: ας | η: ης | ο: ου",
};

export type Language = keyof typeof PARADIGMS;
export const LANGUAGES = Object.keys(PARADIGMS) as Language[];

/** The endings follow the last vowel, and most of them weaken the consonant before it: Matti, Matille, Mattia. */
function finnishVowelStems(): string {
  const weakened = Object.entries({
    "": "",
    kk: "k",
    pp: "p",
    tt: "t",
    nt: "nn",
    lt: "ll",
    rt: "rr",
    ht: "hd",
    t: "d",
    k: "",
    p: "v",
    nk: "ng",
  });
  return [..."aeiouy"]
    .flatMap((vowel) => [
      `${vowel}: ${vowel}a ${vowel}ta ${vowel}na ${vowel}${vowel}n`,
      ...weakened.map(
        ([strong, weak]) => `${strong}${vowel}: ${"n lle lla lta ssa sta ksi".replace(/\S+/g, `${weak}${vowel}$&`)}`,
      ),
    ])
    .concat(
      // Old words in -i, which many surnames are, take -e-: Niemi, Niemelle; Mäki, Mäeltä.
      weakened.map(
        ([strong, weak]) =>
          `${strong}i: ${strong}ea ${strong}een ${"n lle lla lta ssa sta ksi".replace(/\S+/g, `${weak}e$&`)}`,
      ),
    )
    .join(" | ");
}

const SHORTEST_WORD = 3;
const LONGEST_ENDING = 7;
const ENDS_IN_CONSONANT = /[^aeiouаеиоуыэюяієьαεηιουω\d]$/;

interface Endings {
  /** By a case's ending, those that its dictionary form may have. */
  toBase: Map<string, string[]>;
  fromBase: Map<string, string[]>;
}

const endingsByLanguage = new Map<Language, Endings>();

function endingsOf(language: Language): Endings {
  const known = endingsByLanguage.get(language);
  if (known) return known;
  const endings: Endings = { toBase: new Map(), fromBase: new Map() };
  for (const entry of PARADIGMS[language].trim().split(/[|\n]/)) {
    const [[base = ""] = [], cases = []] = entry.split(":").map(wordKeys);
    endings.fromBase.set(base, [...(endings.fromBase.get(base) ?? []), ...cases]);
    for (const ending of cases) endings.toBase.set(ending, [...(endings.toBase.get(ending) ?? []), base]);
  }
  endingsByLanguage.set(language, endings);
  return endings;
}

/** The dictionary forms of which a word may be a case. Most are no words: look them up. */
export function basesOf(key: string, language: Language): string[] {
  const { toBase } = endingsOf(language);
  const bases: string[] = [];
  for (let cut = Math.max(1, key.length - LONGEST_ENDING); cut < key.length; cut++) {
    for (const ending of toBase.get(key.slice(cut)) ?? []) {
      const base = key.slice(0, cut) + ending;
      if (base !== key && base.length >= SHORTEST_WORD && (ending || ENDS_IN_CONSONANT.test(base))) bases.push(base);
    }
  }
  return bases;
}

/** The beginnings of all of a word's cases in every language, for a search. None begins another. */
export function stemsOf(base: string): string[] {
  if (base.length < SHORTEST_WORD) return [];
  const forms = new Set([base]);
  for (const language of LANGUAGES) {
    for (let cut = Math.max(1, base.length - 3); cut < base.length; cut++) {
      for (const ending of endingsOf(language).fromBase.get(base.slice(cut)) ?? [])
        forms.add(base.slice(0, cut) + ending.slice(0, base.length - cut + 1));
    }
  }
  const stems: string[] = [];
  for (const form of [...forms].sort()) if (!form.startsWith(stems.at(-1) ?? " ")) stems.push(form);
  return stems;
}
