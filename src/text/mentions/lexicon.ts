import { SENTENCE_OPENERS, words } from "../word-lists.ts";

export type Gender = "male" | "female";

const MALE_TITLES = words(`
  mr mister sir lord count baron earl duke marquis marquess viscount king prince emperor monsieur herr signor senor
  father brother uncle sheikh`);
const FEMALE_TITLES = words(`
  mrs ms miss lady dame countess baroness duchess marchioness viscountess queen princess empress madame madam mme mdme
  mademoiselle mlle frau fraulein signora senora contessa sister aunt`);
const RANKS = words(`
  dr doctor prof professor rev reverend captain capt colonel col major maj general gen admiral adm commodore lieutenant
  lt lieut sergeant sgt bishop cardinal archbishop pope rabbi imam judge justice president senator sen governor gov
  chancellor minister mayor rep hon saint st kanzler kanzlerin bundeskanzler bundeskanzlerin ministerin prasident
  prasidentin`);

/** Titles that tell the members of one family apart: Lady Byron is not Mrs. Byron, nor Lord Byron Captain Byron. */
export const FAMILY_TITLES = words(`
  mrs miss lady countess baroness duchess lord count baron earl duke marquis marquess viscount`);

export const PARTICLES = words("de del della der den di da du dos das la le van von zu ter ten al el bin ibn ben");
export const GENERATIONS = words("jr sr ii iii iv");

const MALE_NAMES = words(`
  aaron abdul abraham adam adrian ahmed alan albert alberto alessandro alexander alexandre alexei alfred ali andre
  andreas andrew anthony anton antoine antonio arnold arthur barack barry benjamin bernard bernie bill billy bob bobby
  boris brian bruce bruno carl carlo carlos charles charlie christopher claude colin craig dan daniel dave david dennis
  derek dick diego dmitri dominic donald douglas edgar edmund eduardo edward edwin elon emmanuel eric erik ernest ernst
  eugene felix ferdinand fernando francesco francis francisco francois frank franklin franz fred frederic frederick
  friedrich gabriel gary geoffrey georg george georges gerald gilbert giovanni giuseppe gordon graham greg gregory
  gustav hans harold harry hassan heinrich henri henry herbert herman hermann horace howard hugh hugo hussein ian
  ibrahim igor isaac ivan jack jacob jacques james jared jason javier jeff jeffrey jeremy jerry jim jimmy joao joe
  johann johannes john johnny jon jonathan jorge jose josef joseph joshua juan julian julius justin karl keith ken
  kenneth kevin larry lawrence leo leon leonard lewis louis ludwig luigi luis luke manuel marc marco marcus mario mark
  martin matt matthew maurice max michael michel miguel mike mikhail mohamed mohammed muhammad nathan nathaniel neil
  nicholas nick nicolas nigel nikolai norman oliver omar oscar otto pablo paolo patrick paul pedro percy pete peter
  philip philippe pierre pietro rafael ralph raymond richard rick robert roberto roger ronald roy rudolf rupert ryan
  samuel scott sean sebastian sergei simon stanley stefan stephen steve steven stuart ted theodore thomas tim timothy
  todd tom tony victor vincent vladimir walter warren wayne wilhelm will william winston wolfgang xavier yuri
  alain anders bernd christian christoph dieter dirk florian gerhard gunter gunther heinz helmut horst jens joachim jorg
  juergen jurgen klaus konrad kurt lars manfred markus matthias olaf rainer sven thierry tobias ulrich uwe werner`);
const FEMALE_NAMES = words(`
  abigail ada agnes alexandra alice alison amanda amelia amy ana angela ann anna annabella anne annie augusta barbara
  beatrice betty brigitte carmen carol caroline catherine charlotte christina christine claire clara claudia cornelia
  cynthia deborah diana diane donna dora dorothy edith eleanor elena elisabeth eliza elizabeth ellen emilia emily emma
  esther eva fanny fatima florence frances georgiana gertrude gloria grace hannah harriet heather helen helena
  henrietta hillary ingrid irene isabel isabella ivanka jacqueline jane janet jennifer jenny jessica jill joan joanna
  josephine judith julia julie kamala karen kate katharine katherine kathleen laura lauren linda lisa liz louisa louise
  lucy lydia margaret maria marianne marie marilyn martha mary matilda maya megan melania melinda melissa michelle
  monica nancy natalia natalie nicole nina olga olivia pamela patricia paula rachel rebecca rosa ruth sally sandra sara
  sarah sharon sofia sonia sophia sophie stephanie susan susanna sylvia teresa theresa ursula valerie victoria virginia
  annalena birgit gisela helga ines julianne karin katrin martina petra renate sabine susanne ulrike`);

const NICKNAMES = new Map(
  `bill:william billy:william will:william wm:william bob:robert bobby:robert dick:richard rick:richard jim:james
  jimmy:james joe:joseph jack:john johnny:john tom:thomas thos:thomas tony:anthony ted:edward mike:michael dave:david
  steve:stephen steven:stephen nick:nicholas charlie:charles chas:charles bernie:bernard larry:lawrence liz:elizabeth
  betty:elizabeth kate:catherine fanny:frances jenny:jennifer dan:daniel ben:benjamin sam:samuel tim:timothy
  matt:matthew pete:peter greg:gregory jeff:jeffrey chris:christopher alex:alexander fred:frederick ken:kenneth
  theresa:teresa elisabeth:elizabeth katherine:catherine katharine:catherine sara:sarah ann:anne frederic:frederick
  mohamed:muhammad mohammed:muhammad`
    .split(/\s+/)
    .map((pair) => pair.split(":") as [string, string]),
);

export const LEGAL_FORMS = words(
  "inc incorporated ltd limited llc llp lp plc corp corporation co gmbh ag sa nv bv ab pty",
);
export const COMPANY_WORDS = words(`
  company group holding holdings capital partners industries technologies systems motors enterprises ventures
  international investments trading pharmaceuticals airlines labs`);

/** Words that mark a name as that of a place, a body or a work. */
const THING_WORDS = words(`
  academy act agency air airport army assembly association avenue award awards band bank bay board bridge building
  bureau canal castle cathedral center centre central championship championships church city club college commission
  committee conference congress council county court cup department district east eastern empire federal federation
  festival force foundation fund gallery games gazette government high hospital hotel house institute island islands
  journal kingdom lake league library magazine media ministry mount mountain mountains museum national navy network new
  news north northern ocean office olympics organisation organization palace park parliament party press prize province
  railway records region republic review river road royal san school sea series service society south southern square
  state states station street studios team theatre times tower treaty trust union united university valley war west
  western world`);

const CALENDAR = words(`
  january february march april may june july august september october november december monday tuesday wednesday
  thursday friday saturday sunday christmas easter`);

const ROLES = words(`
  actor actress adviser ambassador analyst artist attorney author boss candidate ceo cfo chair chairman chairwoman chief
  coach commissioner democrat deputy director editor executive founder leader manager novelist officer owner poet
  premier prime reporter republican secretary singer speaker spokesman spokeswoman treasurer vice writer esq`);

/** Frequent first words of French, Spanish, Italian, Portuguese, Dutch and Russian sentences. */
const FOREIGN_OPENERS = words(`
  alors apres avec chez comme depuis enfin ensuite et lorsque mais pour puis quand selon aunque como con cuando despues
  entonces luego para pero segun tambien anche dopo ma mentre per poi quando secondo depois entao mas segundo maar toen
  volgens а и но однако когда тогда затем потом позже здесь там так как если сам также поэтому ранее сегодня вчера`);

/** Ordinary words that are also names, so a capital at the start of a sentence proves nothing. */
const EVERYDAY_WORDS = words(`
  apple baker ball banks bell best bill bird black bond brown burns bush butler carter case chase cook cross day field
  fisher ford fox frank frost gates grace grant gray green grey hall hand hill hope hunt hunter jobs lamb lane law
  little long love mark marks mason miller moon page peacock pope porter post power price read rice rich rose sharp
  shell short snow stone strong summer swift target walker wall ward waters wells white will winter wolf wood woods`);

export function isTitle(key: string): boolean {
  return MALE_TITLES.has(key) || FEMALE_TITLES.has(key) || RANKS.has(key);
}

export function isForename(key: string): boolean {
  return MALE_NAMES.has(key) || FEMALE_NAMES.has(key) || NICKNAMES.has(key);
}

export function formalName(key: string): string {
  return NICKNAMES.get(key) ?? key;
}

export function titleGender(titles: string[]): Gender | undefined {
  if (titles.some((title) => FEMALE_TITLES.has(title))) return "female";
  return titles.some((title) => MALE_TITLES.has(title)) ? "male" : undefined;
}

export function forenameGender(key = ""): Gender | undefined {
  if (FEMALE_NAMES.has(key)) return "female";
  return MALE_NAMES.has(key) ? "male" : undefined;
}

export function gendersAgree(a: Gender | undefined, b: Gender | undefined): boolean {
  return !a || !b || a === b;
}

export function isThingWord(key: string): boolean {
  return THING_WORDS.has(key) || COMPANY_WORDS.has(key) || LEGAL_FORMS.has(key);
}

export function isRole(key: string): boolean {
  return ROLES.has(key);
}

/** A word that may stand, capitalised, beside a name without being part of it. */
export function isBystander(key: string): boolean {
  return SENTENCE_OPENERS.has(key) || FOREIGN_OPENERS.has(key) || CALENDAR.has(key) || ROLES.has(key);
}

export function isEverydayWord(key: string): boolean {
  return EVERYDAY_WORDS.has(key) || THING_WORDS.has(key) || isBystander(key) || isTitle(key);
}
