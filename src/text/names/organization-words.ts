import { words } from "../word-lists.ts";

/** Each line: a word, then its other spellings and short forms. */
const SPELLINGS = `
international intl | national natl | university univ universite universidad universitat universita | department dept | association assn assoc | institute inst
brothers bros | manufacturing mfg | government govt | saint st | center centre ctr | organization organisation org
technology technologies tech | service services svc svcs | holding holdings hldg hldgs | group grp | management mgmt mgt
laboratory laboratories lab labs | industry industries ind inds | system systems sys | defense defence | labor labour
program programme | company co | corporation corp | limited ltd | mount mt | cooperative coop | and und et ve | bank banco banca banque | investment investments | enterprise enterprises
1 i one first 1st | 2 ii two second 2nd | 3 iii three third 3rd | 4 iv four fourth 4th | 5 v five fifth 5th
6 vi six sixth 6th | 7 vii seven seventh 7th | 8 viii eight eighth 8th | 9 ix nine ninth 9th | 10 ten tenth 10th
11 xi eleven eleventh 11th | 12 xii twelve twelfth 12th | 20 xx twenty twentieth 20th`;

export const SMALL_WORDS = words("the and of for in on at de la le du des der fur del di da al el");
/** Words that are often added to or left out of a company's name. */
export const LOOSE_WORDS = words("group holding international global worldwide com ab royal branch establishment");
/** Words for a line of business, which are often cut short, and which people leave out when they speak of a firm. */
export const TRADE_WORDS = words(`
  agricultural airlines airways automotive aviation bank brewing capital chemical chemicals commercial communications
  computer construction consulting development distribution electric electronics energy engineering enterprise
  entertainment equipment export federal finance financial foods general import industrial industry insurance investment
  laboratory logistics machinery management manufacturing marine media medical mining motor motors oil partners petroleum
  pharmaceutical pharmaceuticals products properties publishing resources securities service shipping software solutions
  steel stores petrochemical refinery plant platforms wholesale retail health healthcare gas power system technology telecommunications trading transport transportation`);
export const TELLING_WORDS = words(`
  university college school institute academy department ministry agency association society foundation organization
  committee commission council union party bank fund trust group holding industry system service technology laboratory
  museum library hospital press airlines motors partners bureau federation government corporation company
  army front movement league`);

/** Words that mark a fund, trust or issue, which often come in numbered series. */
export const SERIES_WORDS = words(`
  fund funds fonds trust partners partnership series class tranche capital investors investment portfolio equity ventures
  opportunities funding finance issuer holding clo cdo spv sicav feeder acquisition`);

/** Each line: an English word, then what other languages put for it. */
const TRANSLATIONS = `
group grupo groupe gruppo gruppe gruppa grupa grup groep jituan | holding kholding konggu | bank banka bankasi yinhang
international internacional internationale internazionale mezhdunarodnyy mezhdunarodnaya guoji uluslararasi
national nacional nationale nazionale natsionalnyy natsionalnaya | central centrale tsentralnyy zentral merkez
university universitet universidade universiteit uniwersytet universitesi daxue | institute institut instituto istituto
ministry ministerio ministere ministero ministerium ministerstvo | defense defensa difesa verteidigung oborony
foundation fondation fundacion fondazione fundacao stiftung stichting | fund fond fonds fondo fundo
association asociacion associazione associacao assotsiatsiya verein verband | society societe sociedad societa sociedade gesellschaft
party partido parti partito partei partiya | council conseil consejo consiglio sovet | union unione uniao soyuz
plant zavod factory fabrika fabrik werk werke works usine | house dom maison casa haus | center tsentr zentrum centro
trading trade torgovyy torgovy torgovaya handel handels ticaret tic comercio comercial commerce maoyi
industry industrie industria industrias industriel promyshlennost sanayi gongye | technology tekhnologii technologie tecnologia keji jishu
construction stroitelstvo stroitelnaya bau construccion construcciones insaat jianshe | oil neft neftyanaya petroleo petrole shiyou
insurance versicherung assurance assurances seguros assicurazioni strakhovaya | investment inversiones investissement investitsii yatirim touzi
shipping reederei naviera denizcilik | energy energie energia energiya enerji | service servicios servizi servis | airlines aerolineas avialinii
royal koninklijke royale | state gosudarstvennyy gosudarstvennoe gosudarstvennaya | scientific nauchno nauchnyy
brothers freres hermanos fratelli gebruder | sons son fils hijos figli sohne | establishment est | general generale`;

function byFirstWord(table: string): Map<string, string> {
  return new Map(
    table
      .trim()
      .split(/[|\n]/)
      .flatMap((line) => {
        const forms = line.trim().split(" ");
        return forms.map((form): [string, string] => [form, forms[0] ?? form]);
      }),
  );
}

export const WORD_OF = byFirstWord(SPELLINGS);
const ENGLISH_FOR = byFirstWord(TRANSLATIONS);

/** The English for a word that many organisations' names hold. Any other word comes back as it is. */
export function meaningOf(word: string): string {
  return ENGLISH_FOR.get(word) ?? word;
}

const WAYS_TO_WRITE = new Map<string, string[]>();
for (const [written, word] of WORD_OF) WAYS_TO_WRITE.set(word, [...(WAYS_TO_WRITE.get(word) ?? []), written]);

/** Every way to write a word of an organisation's name: "intl" and "international". Empty if it has only one. */
export function waysToWrite(word: string): string[] {
  return WAYS_TO_WRITE.get(WORD_OF.get(word) ?? "") ?? [];
}
