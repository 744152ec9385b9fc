import { compareNames } from "../names/compare.ts";
import { isOpeningForm, LONGEST_FORM, legalFormOf, parseOrganization } from "../names/organization-name.ts";
import { LOOSE_WORDS, meaningOf, TELLING_WORDS, TRADE_WORDS, WORD_OF } from "../names/organization-words.ts";
import { GENERATIONS, HONOURS, isTitle } from "../names/titles.ts";
import { words } from "../word-lists.ts";
import { isBystander, isForename, isThingWord } from "./lexicon.ts";
import { isEponym, isHyphenated, isInLongerPersonalName } from "./longer-names.ts";
import type { NameIndex } from "./name-index.ts";
import { followsUnit } from "./russian-units.ts";
import {
  gapBefore,
  isInCapitals,
  isOrdinaryWord,
  joinsPrevious,
  keyAt,
  type NameMatch,
  opensSentence,
  type Scan,
  spelling,
} from "./scan.ts";
import { isCyrillic } from "./word-forms.ts";

const LONGEST_ADDITION = 5;
const AND = words("and und et y e en och i и");
const BETWEEN_PARTIES = words("and v vs versus");
const NAMED_AFTER = words("имени им імені ім");
const PARTNERS = words(
  "sons son daughters co company partners associates brothers bros sohne sohn partner fils cie hijos figli filhos zonen wspolnicy",
);
/** What tells a firm from its sisters, before the legal form: "(Cyprus)", "No. 2", "2019-1", "de México". */
const QUALIFIER = /^\s(?:\([^()]{1,30}\)|(?:No\.?\s?)?\d[\dA-Z-]*|(d[eoaiu]|del|of)\s\p{Lu}\p{L}+)/u;

interface Context {
  scan: Scan;
  index: NameIndex;
  /** The words at which another node's name starts or ends. */
  edges: Set<number>;
}

interface LegalForm {
  form: string;
  to: number;
}

/**
 * Reads the whole name around each match. "Norvex Energy AG" is not Norvex AG, "Marlock & Sons" is not Marlock, and
 * "Norvex Ltd" may not be Norvex GmbH.
 */
export function checkWholeNames(
  scan: Scan,
  index: NameIndex,
  matches: NameMatch[],
  others: NameMatch[] = [],
): NameMatch[] {
  const edges = new Set(
    [...matches, ...others].flatMap(({ from, to, nodeIds }) => (nodeIds.length > 0 ? [from, to] : [])),
  );
  const context = { scan, index, edges };
  const checked = matches.map((match) => {
    if (match.nodeIds.length === 0) return match;
    const arePeople = match.nodeIds.every((nodeId) => index.nodes.get(nodeId)?.sort === "person");
    return arePeople ? checkPerson(context, match) : checkThing(context, match);
  });
  return settleLegalForms(index, checked);
}

function somebodyElse(match: NameMatch): NameMatch {
  return { from: match.from, to: match.to, nodeIds: [], namesakeOf: match.nodeIds };
}

function isOrganizationWord(key: string): boolean {
  const word = meaningOf(WORD_OF.get(key) ?? key);
  return isThingWord(key) || TRADE_WORDS.has(word) || TELLING_WORDS.has(word) || LOOSE_WORDS.has(word);
}

/** The longest legal form that starts at a word: "Ltd", ", Inc." or "S.A. de C.V.". */
function legalFormAt(scan: Scan, from: number): LegalForm | undefined {
  const first = scan.tokens[from];
  if (
    !first ||
    first.sentence !== scan.tokens[from - 1]?.sentence ||
    !/^[.»”")]?,?[^\S\t]+$/.test(gapBefore(scan, from))
  )
    return undefined;
  if (!first.capital && !/^(?:plc|ltd|inc|llc|s|sp|spol|e|a|d)$/.test(first.key)) return undefined;
  // "AS" is an ordinary word in a sentence of capitals.
  if (/^(?:as|too|se)$/.test(first.key) && !scan.capitalsMarkNames[first.sentence] && joinsPrevious(scan, from + 1))
    return undefined;
  let found: LegalForm | undefined;
  for (let to = from; to < from + LONGEST_FORM && scan.tokens[to]; to++) {
    const form = legalFormOf(scan.text.slice(first.start, scan.tokens[to]?.end).split(/\s+/));
    if (form) found = { form, to };
    if (!/^[.,/]?\s?$/.test(gapBefore(scan, to + 1))) break;
  }
  return found;
}

/** Whether a qualifier and a legal form follow a name. After a person's, "de Norvex SA" gives an employer. */
function isQualified(scan: Scan, to: number, isPerson: boolean): boolean {
  const start = scan.tokens[to]?.end ?? 0;
  const [qualifier, preposition] = QUALIFIER.exec(scan.text.slice(start, start + 40)) ?? [];
  if (!qualifier || (preposition && isPerson)) return false;
  let at = to + 1;
  while ((scan.tokens[at]?.start ?? Number.POSITIVE_INFINITY) < start + qualifier.length) at++;
  return legalFormAt(scan, at) !== undefined && !(isPerson && gapBefore(scan, at).includes(","));
}

function formBefore(scan: Scan, from: number): string | undefined {
  const word = spelling(scan, from - 1);
  return /^\s+[«"„“]?$/.test(gapBefore(scan, from)) && isInCapitals(scan, from - 1) && isOpeningForm(word)
    ? legalFormOf([word])
    : undefined;
}

function isAmpersand(scan: Scan, at: number): boolean {
  return /^(?:\s*&\s*|\s\+\s)$/.test(gapBefore(scan, at));
}

/** Whether a word beside a name may be more of it. */
function mayExtend({ scan, edges }: Context, at: number): boolean {
  const token = scan.tokens[at];
  if (!token?.capital || edges.has(at) || token.key.length === 1) return false;
  const { key } = token;
  if (isBystander(key) || isTitle(key) || HONOURS.has(key) || GENERATIONS.has(key)) return false;
  if (isOrganizationWord(key) || !scan.capitalsMarkNames[token.sentence]) return isOrganizationWord(key);
  // Only in English do we know the ordinary words that open a sentence.
  return (
    !opensSentence(scan, at) || (scan.languages.isEnglish && !isOrdinaryWord(scan, key) && !/(?:ly|ing|ed)$/.test(key))
  );
}

/** The last word of the name that goes on after `to`. */
function rightEdge(context: Context, to: number): number {
  const { scan } = context;
  let edge = to;
  for (let at = to + 1; at <= to + LONGEST_ADDITION; at++) {
    const legal = legalFormAt(scan, at);
    if (legal) return at > to + 1 ? legal.to : to;
    if (AND.has(keyAt(scan, at)) && PARTNERS.has(keyAt(scan, at + 1)) && scan.tokens[at + 1]?.capital) return at + 1;
    // "Norvex y Servicios, S.L." has no second firm in it.
    const isTrade = AND.has(keyAt(scan, at)) && isOrganizationWord(keyAt(scan, at + 1)) && !context.edges.has(at + 1);
    const closing = isTrade && joinsPrevious(scan, at) ? legalFormAt(scan, at + 2) : undefined;
    if (closing) return closing.to;
    if (!isAmpersand(scan, at) && !(joinsPrevious(scan, at) && /^\s/.test(gapBefore(scan, at)))) break;
    if (context.edges.has(at) || !scan.tokens[at]?.capital || isBystander(keyAt(scan, at))) break;
    // Where every word has a capital, an unknown one counts only if the name is seen to go on after it.
    if (mayExtend(context, at) || (isAmpersand(scan, at) && !isForename(keyAt(scan, at)))) edge = at;
    else if (scan.capitalsMarkNames[scan.tokens[at]?.sentence ?? 0] || at > edge + 1) break;
    else if (!isInCapitals(scan, at) && !(scan.languages.isGerman && legalFormAt(scan, at + 1))) break;
  }
  return edge;
}

function leftEdge(context: Context, from: number): number {
  const { scan } = context;
  let edge = from;
  const joins = (at: number): boolean =>
    isAmpersand(scan, at) || (joinsPrevious(scan, at) && /^\s/.test(gapBefore(scan, at)));
  while (edge > from - LONGEST_ADDITION && joins(edge) && mayExtend(context, edge - 1) && !formBefore(scan, edge))
    edge--;
  return edge;
}

function checkPerson(context: Context, match: NameMatch): NameMatch {
  const { scan } = context;
  const { from, to } = match;
  const legal = legalFormAt(scan, to + 1);
  // "Marlock, S.A." has initials, and "Marlock, Company Secretary" a post.
  const hasForm = legal && (!gapBefore(scan, to + 1).includes(",") || /^(?:inc|llc|llp|ltd|plc)$/.test(legal.form));
  if ((hasForm && legal.form !== "co") || formBefore(scan, from)) return somebodyElse(match);
  const edge = rightEdge(context, to);
  const added = scan.tokens.slice(to + 1, edge + 1).map(({ key }) => key);
  const isFirm = added.some((key) => PARTNERS.has(key) || isOrganizationWord(key)) || (hasForm ?? false);
  const isPaired = isAmpersand(scan, to + 1);
  const marksNames = scan.capitalsMarkNames[scan.tokens[to]?.sentence ?? 0];
  if (isFirm && (from === to || (marksNames && !isPaired))) return somebodyElse(match);
  const isSecondPartner = from === to && isAmpersand(scan, from) && mayExtend(context, from - 1);
  const inPartnership =
    from === to &&
    AND.has(keyAt(scan, to + 1)) &&
    !context.edges.has(to + 2) &&
    legalFormAt(scan, to + 3)?.form === "llp";
  // In Russian a capitalised word after a whole name is seldom part of it.
  const isAcronym = isInCapitals(scan, to + 1) && !isInCapitals(scan, to);
  const goesOn = edge > to && (isFirm || (isPaired ? from === to : !isCyrillic(keyAt(scan, to)) && !isAcronym));
  const isPart = isInLongerPersonalName(scan, match) || isEponym(scan, match) || isQualified(scan, to, true);
  // "Verney v. Verney" names two people, and a theatre "имени Пушкина" none.
  const isRepeated = [from - 2, to + 2].some(
    (at) =>
      from === to &&
      keyAt(scan, at) === keyAt(scan, to) &&
      BETWEEN_PARTIES.has(keyAt(scan, (at + to) / 2)) &&
      joinsPrevious(scan, Math.max(at, to) - 1),
  );
  if (
    NAMED_AFTER.has(keyAt(scan, from - 1)) &&
    (keyAt(scan, from - 1).length > 2 || gapBefore(scan, from).startsWith("."))
  )
    return somebodyElse(match);
  return goesOn || isPart || isSecondPartner || inPartnership || isRepeated ? { ...match, doubted: true } : match;
}

function checkThing(context: Context, match: NameMatch): NameMatch {
  const { scan, index } = context;
  const nodes = match.nodeIds.flatMap((nodeId) => index.nodes.get(nodeId) ?? []);
  if (nodes.every(({ sort }) => sort === "other")) return match;
  const [from, to] = [leftEdge(context, match.from), rightEdge(context, match.to)];
  const added = [...scan.tokens.slice(from, match.from), ...scan.tokens.slice(match.to + 1, to + 1)];
  const isLonger =
    added.some(({ key }) => isOrganizationWord(key) || PARTNERS.has(key)) ||
    (legalFormAt(scan, to) !== undefined && to > match.to);
  if (isLonger) {
    const whole = scan.text.slice(scan.tokens[from]?.start, scan.tokens[to]?.end);
    const verdicts = nodes.flatMap(({ names }) =>
      names.map((name) => compareNames(whole, name, { kind: "organization" }).verdict),
    );
    if (verdicts.includes("same") && nodes.length === 1) return { ...match, from, to };
    const isAnother =
      verdicts.every((verdict) => verdict === "different") && nodes.every(({ sort }) => sort === "organization");
    return isAnother && scan.capitalsMarkNames[scan.tokens[to]?.sentence ?? 0]
      ? somebodyElse(match)
      : { ...match, doubted: true };
  }
  // A person's name often follows that of an employer, and Russian strings whole names together.
  const others = added.filter(({ key }) => !isCyrillic(key));
  const isPlaced =
    TELLING_WORDS.has(keyAt(scan, match.to)) &&
    keyAt(scan, match.to + 1) === "of" &&
    joinsPrevious(scan, match.to + 1) &&
    mayExtend(context, match.to + 2);
  // German joins any noun to a name: "Norvex-Chef".
  const isCompound =
    (isHyphenated(scan, match.from) && !context.edges.has(match.from - 1)) ||
    (isHyphenated(scan, match.to + 1) && !context.edges.has(match.to + 1) && !scan.languages.isGerman);
  const next = keyAt(scan, match.to + 1);
  const isCampus = keyAt(scan, match.from) === "university" && next === "at" && mayExtend(context, match.to + 2);
  const isNumbered = /^(?:I[IVX]|III|VI{1,3})$/.test(spelling(scan, match.to + 1));
  // Quotation marks show where a Russian firm's name ends.
  const isQuotedWithMore =
    added.length > 0 && /[«„"]$/.test(gapBefore(scan, from)) && /^[»“"]/.test(gapBefore(scan, to + 1));
  const doubted =
    match.doubted ||
    isPlaced ||
    ((isCampus || isNumbered) && joinsPrevious(scan, match.to + 1)) ||
    isQuotedWithMore ||
    isCompound ||
    isQualified(scan, match.to, false) ||
    followsUnit(scan, match.from) ||
    (others.length > 0 && !(to > match.to && from === match.from && isForename(keyAt(scan, match.to + 1))));
  const after = context.edges.has(match.to + 1) ? undefined : legalFormAt(scan, match.to + 1);
  const own = parseOrganization(scan.text.slice(scan.tokens[match.from]?.start, scan.tokens[match.to]?.end)).forms;
  const legalForms = [...own, ...(after ? [after.form] : []), ...[formBefore(scan, match.from) ?? []].flat()];
  return { ...match, to: after?.to ?? match.to, doubted, legalForms };
}

/** A legal form tells two firms of one name apart, there and wherever else the document uses the bare name. */
function settleLegalForms(index: NameIndex, matches: NameMatch[]): NameMatch[] {
  const [confirmed, contested] = [new Set<string>(), new Set<string>()];
  const settled = matches.map((match) => {
    const { legalForms = [], nodeIds } = match;
    if (legalForms.length === 0) return match;
    const formsOf = (nodeId: string): string[] => index.nodes.get(nodeId)?.legalForms ?? [];
    const alike = nodeIds.filter((nodeId) => formsOf(nodeId).some((form) => legalForms.includes(form)));
    const fitting = alike.length > 0 ? alike : nodeIds.filter((nodeId) => formsOf(nodeId).length === 0);
    for (const nodeId of fitting) confirmed.add(nodeId);
    if (fitting.length > 0) return { ...match, nodeIds: fitting };
    for (const nodeId of nodeIds) contested.add(nodeId);
    return { ...match, doubted: true };
  });
  return settled.map((match) => {
    if (match.legalForms?.length !== 0) return match;
    const named = match.nodeIds.filter((nodeId) => confirmed.has(nodeId));
    const nodeIds =
      named.length > 0 && match.nodeIds.every((nodeId) => index.nodes.get(nodeId)?.sort === "organization")
        ? named
        : match.nodeIds;
    const mayBePerson = (nodeId: string): boolean =>
      !confirmed.has(nodeId) && index.nodes.get(nodeId)?.isNamedAfterPerson === true;
    return {
      ...match,
      nodeIds,
      doubted: match.doubted || nodeIds.some((nodeId) => contested.has(nodeId) || mayBePerson(nodeId)),
    };
  });
}
