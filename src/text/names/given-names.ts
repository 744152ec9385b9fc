import { words } from "../word-lists.ts";
import { areSpeltAlike } from "./spelling.ts";

/** Each line: the spellings of one given name, then after the colon its familiar forms. */
const FAMILIES = `
abigail: abby gail | abraham: abe bram | adelaide adeline: addie | albert: al bert bertie | alan allan allen: al
alexander aleksandr alexandre alessandro alejandro oleksandr aliaksandr: alex alec al sandy sasha xander | alexandra: alex sandra sandy sasha lexi
alexei oleksiy aleksey alexey: alyosha | alfred: al alf alfie fred | alphonse alphonso alfonso: al | alvin: al | amanda: mandy
andrew andriy andrei andrey andreas andre andres: andy drew | angela: angie | ann anne anna: annie nan nancy anya
anthony antony antonio antoine anton: tony | archibald: archie | arnold: arnie | arthur: art artie
augustus august augustine: gus | barbara: barb babs bobbie | barnett bernard: bernie barney | bartholomew: bart
beatrice beatrix: bea trixie | benjamin: ben benny bennie | bertram: bert | bradley bradford: brad | burton: burt | calvin: cal
caroline carolyn: carrie carol | catherine katherine katharine kathryn catharine ekaterina: kate katie kathy cathy kay kitty kit katya
cecilia: cissy | charles karl carl carlos carlo: charlie charley chuck chas chip | charlotte: lottie | chester: chet
christina christine kristin: chris tina | christopher: chris kit | clarence: | clifford clifton: cliff | clinton: clint
constance: connie | cornelius: neil connie | curtis: curt | cynthia: cindy | cyrus: cy | daniel: dan danny
david: dave davy | deborah debra: deb debbie | dennis denis: denny | dmitri dmitry dmytro: dima | dolores: lola | dominic: dom
donald: don donnie | dorothy dorothea: dot dottie dolly dora | douglas: doug | ebenezer: eben | edgar: ed eddie
edmund edmond: ed eddie ned ted | edward eduardo edouard: ed eddie ned ted teddy | edwin: ed eddie ned | edith: edie
eleanor elinor: ellie nell nora | elijah: eli | elizabeth elisabeth: liz lizzie beth bess bessie betsy betty eliza libby lisa
emily emilia: emmy | emmanuel emanuel manuel: manny manolo | enrique: quique | eric erik: rick | ernest: ernie | eugene: gene
evgeny yevgeny yevhen: zhenya | ezekiel: zeke | florence: flo | frances: fran fanny | francis: frank fran | francisco: paco pancho frank
franklin: frank | frederick frederic fredrick frederik friedrich: fred freddie fritz rick | gabriel: gabe | gabrielle gabriela: gabby
gerald gerard: gerry jerry | george georg georges jorge giorgio georgy: geo georgie | gertrude: trudy gertie | gilbert: gil | giuseppe: beppe
gordon: gordie | gregory grigory hryhoriy: greg gregg | guillermo: memo | gustav gustave gustavus: gus | harold: hal harry | harriet: hattie
helen helena elena olena yelena: nell nellie lena | henry henri heinrich: hank harry hal heinz | herbert: herb bert | igor ihor: | oleg oleh: | olga olha: olya | svetlana svitlana sviatlana: sveta | howard: howie | hubert: bert
ignacio: nacho | irving irvin: irv | isaac: ike | isabel isabella: bella izzy | ivan: vanya | jacob jakob: jake | jacqueline: jackie
james: jim jimmy jimmie jamie jas | jane: jenny janie | janet janice: jan | jeffrey geoffrey jeffery: jeff geoff | jefferson: jeff
jennifer: jen jenny | jeremiah jeremy: jerry | jerome jerrold: jerry | jessica: jess jessie | jesus: chuy | joan: joanie
johann johannes: hans | john juan giovanni joao: jon jack johnny johnnie jno jock | jonathan: jon | jose: pepe | joseph josef iosif yosef: joe joey jos
josephine: jo josie | joshua: josh | judith: judy | julia: julie | kathleen: kathy kate katie | kenneth: ken kenny
kimberly: kim | lawrence laurence: larry laurie | leonard: len lenny leo | leo leon lev: | leopold: leo | leslie lester: les | louis lewis: lou lew louie
louisa louise: lou | lucas: luke | lucille lucia: lucy | malcolm: mal mac | margaret: maggie meg peg peggy marge margie greta daisy madge
maria marie: ma masha mia | mark marc marcus: | martha: marty mattie patsy | martin: marty | marvin: marv | mary: molly polly mae mamie may
matilda: tilly mattie | matthew mathew matthias: matt | maurice morris: mo | maximilian maxwell: max | melvin: mel
michael mykhailo mikhail michel: mike mick mickey misha | mildred: millie | milton: milt | mitchell: mitch | montgomery: monty
mortimer morton: mort | muhammad mohammed mohamed mohammad muhammed mehmet magomed: mohd md muhd | natalia natalya: natasha | nathan: nat nate | nathaniel: nat nate nathan
newton: newt | nicholas nicolas nikolai mykola nikolaus: nick nicky kolya klaus | norman: norm | oliver: ollie | oswald: ozzie | pamela: pam
patricia: pat patty patsy trish tricia | patrick: pat paddy | paul pavel pavlo pablo paolo pawel: pasha | penelope: penny | percival: percy | peter pyotr petr piotr petro pierre pedro pietro: pete
philip phillip philippe: phil pip | rafael raphael: rafa | randall randolph randal: randy rand | raymond: ray | rebecca: becky
reginald: reg reggie | richard: dick rick rich ricky richie | robert roberto: bob bobby rob robbie robin bert robt beto
roderick rodney: rod | roger: rodge | roland: rollie | ronald: ron ronnie | rosemary rosalind: rose rosie | rudolph rudolf: rudy
russell: russ rusty | samantha: sam | samuel: sam sammy saml | sandra: sandy | sarah sara: sally sadie | sergei sergey serhiy serhii serge: seryozha
sidney sydney: sid | solomon: sol | sophia sofia: sophie sonya | stanley: stan | stephanie: steph | stephen steven stefan: steve
stuart stewart: stu | susan susanna suzanne: sue susie suzy | sylvester: sly | tatiana: tanya | terence terrence terrance: terry
thaddeus: thad tad | theodore: ted teddy theo | theresa teresa: terry terri tess | thomas: tom tommy thom thos | timothy: tim timmy
tobias: toby | valerie valentine: val | vernon: vern | vera: | victor viktor: vic | victoria: vicky vicki | vincent: vince vin
virginia: ginny | vladimir volodymyr: vlad volodya | wallace: wally | walter: walt wally | wesley: wes
william wilhelm guillaume guglielmo willem: bill billy billie will willie willy liam wm | winifred: winnie | yuri yury yuriy: yura | woodrow: woody | zachary zachariah: zach zack`;

const OWN_NAMES = words(
  "alec daisy dora eliza fanny frank greta hans harry jack julie klaus lisa may mia molly nancy nora polly robin sophie",
);

interface Membership {
  family: string;
  isFamiliar: boolean;
}

const MEMBERSHIPS = new Map<string, Membership[]>();
const FAMILIAR_FORMS = new Map<string, string[]>();
const SPELLINGS = new Map<string, string[]>();
for (const line of FAMILIES.trim().split(/[|\n]/)) {
  const [formal = [], listed = []] = line.split(":").map((part): string[] => part.match(/\w+/g) ?? []);
  // After a double consonant, "-ie" and "-y" are one ending.
  const familiar = [...new Set(listed.flatMap((name) => [name, name.replace(/(.)\1ie$/, "$1$1y")]))];
  for (const name of formal) FAMILIAR_FORMS.set(name, familiar);
  SPELLINGS.set(formal[0] ?? "", formal);
  for (const name of [...formal, ...familiar]) {
    const membership = { family: formal[0] ?? name, isFamiliar: familiar.includes(name) };
    MEMBERSHIPS.set(name, [...(MEMBERSHIPS.get(name) ?? []), membership]);
  }
}

export function isKnownGivenName(word: string): boolean {
  return MEMBERSHIPS.has(word);
}

/** The given names that a word may stand for: "ted" gives edmund, edward and theodore. */
export function familiesOf(word: string): string[] {
  return (MEMBERSHIPS.get(word) ?? []).map(({ family }) => family);
}

/** "thomas" gives tom and tommy. A form that is also a name in its own right, as Eliza is, is left out. */
export function familiarFormsOf(word: string): string[] {
  return (FAMILIAR_FORMS.get(word) ?? []).filter((form) => isFamiliarForm(form) && !OWN_NAMES.has(form));
}

export function isFamiliarForm(word: string): boolean {
  return MEMBERSHIPS.get(word)?.every(({ isFamiliar }) => isFamiliar) ?? false;
}

/** How two given names are related, if they are. One of them may be a listed name spelt otherwise. */
export function kinship(a: string, b: string): "nickname" | "spelling" | undefined {
  const [known, other] = MEMBERSHIPS.has(a) ? [a, b] : [b, a];
  const others = MEMBERSHIPS.get(other);
  for (const ours of MEMBERSHIPS.get(known) ?? []) {
    const theirs = others?.find(({ family }) => family === ours.family);
    const isRespelt =
      !others && SPELLINGS.get(ours.family)?.some((name) => name.length > 4 && areSpeltAlike(name, other));
    if (theirs || isRespelt) return ours.isFamiliar || theirs?.isFamiliar ? "nickname" : "spelling";
  }
  return undefined;
}

/** Daniel and Danielle, Mario and Maria. */
export function differInSex(a: string, b: string): boolean {
  const isFeminine = (hers: string, his: string): boolean =>
    his.length > 3 &&
    (/[^aeiouy]$/.test(his)
      ? hers.startsWith(his) && /^(a|la|le|ia|ina|ine|etta|ette)$/.test(hers.slice(his.length))
      : hers === his.replace(/o$/, "a"));
  return isFeminine(a, b) || isFeminine(b, a);
}
