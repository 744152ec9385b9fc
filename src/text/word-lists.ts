export function words(list: string): ReadonlySet<string> {
  return new Set(list.trim().split(/\s+/));
}

/** Shortened words that stand before a name or a term, so their full stop never ends a sentence. */
export const LEADING_ABBREVIATIONS = words(`
  mr mrs ms mx messrs mme mmes mlle mdme dr drs prof rev revd fr hon rt st ste mt ft capt col gen lt lieut maj sgt cpl
  adm cmdr brig gov sen rep pres supt insp det amb sra srta dra sig dott hr wm chas thos geo jas vs v cf viz e.g i.e
  bzw vgl z.b u.a d.h sog ggf inkl evtl dipl kfm ing prok doz asst dep atty secy treas lic arq avv dott.ssa
  sres mgr msgr pvt spc cdr inz mudr judr
  ул им тов проф акад ген гр пер просп пл вул св`);

/** Shortened words whose full stop ends a sentence only when a typical first word follows. */
export const OTHER_ABBREVIATIONS = words(`
  jr sr esq bart inc ltd co corp bros dept univ assn ave blvd rd etc al ed eds vol vols no nos nr pp ch chap fig op cit
  ibid approx ca est mss jan feb apr jun jul aug sep sept oct nov dec calif fla intl natl mfg govt admin assoc div dist sec para
  mio mrd tsd str abs bd tel geb gest usw jh av avda pag tys mln mld spol
  гг обл руб тыс млн млрд стр ст кв корп др англ род`);

/** Words that are capitalised only because they come first, so they are no part of the name after them. */
export const SENTENCE_OPENERS = words(`
  a about above according accordingly across after afterwards again against all along already also although always
  among an and another any are around as at be because before behind being below besides between beyond both but by can
  consequently could dear dearest despite did do does during each earlier either even eventually ever every except
  finally first following for former from further had has have having he hence her here hers him his how however i if in
  indeed instead into is it its just last later let like many meanwhile might more moreover most much must my neither
  never nevertheless next no none nor not now of oh on once one only or other our over perhaps poor probably see several
  shall she should since so some soon still such that the their then there therefore these they this those though
  through thus to today toward towards two under unlike until upon was we were what whatever when whenever where whereas
  whether which while whilst who whom whose why with within without would yes yesterday yet you young your`);
