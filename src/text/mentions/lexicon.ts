import { forenameGender } from "../names/forenames.ts";
import { isKnownGivenName } from "../names/given-names.ts";
import { isTitle } from "../names/titles.ts";
import { SENTENCE_OPENERS, words } from "../word-lists.ts";

/** The commonest legal forms of one word. */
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
  premier prime reporter republican secretary singer speaker spokesman spokeswoman treasurer vice writer esq
  appellant claimant defendant defendants petitioner plaintiff plaintiffs respondent witness accused managing partner
  agent inspector detective
  адвокат бизнесмен генерал глава губернатор депутат директор журналист министр мэр посол председатель президент премьер
  прокурор сенатор следователь судья`);

/** Frequent first words of French, Spanish, Italian, Portuguese, Dutch and Russian sentences. */
const FOREIGN_OPENERS = words(`
  alors apres avec chez comme depuis enfin ensuite et lorsque mais pour puis quand selon aunque como con cuando despues
  entonces luego para pero segun tambien anche dopo ma mentre per poi quando secondo depois entao mas segundo maar toen
  volgens il os as het den det der die das а и но однако когда тогда затем потом позже здесь там так как если сам также поэтому ранее сегодня вчера
  без для кроме около после при против среди`);

/** Ordinary words that are also names, so a capital at the start of a sentence proves nothing. */
const EVERYDAY_WORDS = words(`
  chip gene penny robin rusty sandy woody
  apple baker ball banks bell best bill bird black bond brown burns bush butler carter case chase cook cross day field
  fisher ford fox frank frost gates grace grant gray green grey hall hand hill hope hunt hunter jobs lamb lane law
  little long love mark marks mason miller moon page peacock pope porter post power price read rice rich rose sharp
  shell short snow stone strong summer swift target walker wall ward waters wells white will winter wolf wood woods`);

export function isForename(key: string): boolean {
  // Of the familiar forms, the short ones and "Rose" or "Rich" are as often something else.
  return (
    forenameGender(key) !== undefined ||
    (isKnownGivenName(key) && key.length > 3 && !EVERYDAY_WORDS.has(key) && !isBystander(key))
  );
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
