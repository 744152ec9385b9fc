import { basesOf } from "../names/inflection.ts";
import { wordKeys } from "../words.ts";
import { gapBefore, isInCapitals, keyAt, type Scan } from "./scan.ts";
import { isCyrillic } from "./word-forms.ts";

/** Words for a part of a body. */
const UNITS = new Set(
  wordKeys(`
    аппарат бюро горком департамент дирекция завод институт кафедра комиссия комитет лаборатория обком отдел отделение
    палата подразделение представительство президиум райком редакция секретариат служба совет станция управление
    факультет филиал фракция центр цех штаб`),
);
const REACH = 5;

/** Whether a Russian name ends the name of one of its own parts, as in "комиссия ЕС". */
export function followsUnit(scan: Scan, from: number): boolean {
  for (let at = from - 1; at >= from - REACH; at--) {
    const key = keyAt(scan, at);
    const gap = gapBefore(scan, at + 1);
    if (!isCyrillic(key) || !/^\s+[«„"]?$/.test(gap)) return false;
    // In 'комитет «Согласие»' the name is the committee's own.
    if ([key, ...basesOf(key, "cyrillic")].some((form) => UNITS.has(form)))
      return at < from - 1 || !/[«„"]/.test(gap) || scan.tokens[from]?.bases !== undefined;
    // A board of directors is the firm itself, and a preposition or a verb starts another phrase.
    const isShortWord = key.length < 4 && !isInCapitals(scan, at) && (key !== "и" || at === from - 1);
    if (isShortWord || key === "директоров" || /(?:[аеия]л[аио]?|[еиюуя]т|ся|сь|ть)$/.test(key)) return false;
  }
  return false;
}
