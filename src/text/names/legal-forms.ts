/** Each line: one legal form, as it is shortened and written out. */
const LEGAL_FORMS = `
inc, incorporated, corp, corporation
co, company, cie, compagnie, cia, and co, and company, und co, et cie, y cia, compania, companhia, kompaniya, gongsi
ltd, limited, ltda, limitada, pty, pte, pvt, private limited, proprietary limited, ltd sti, limited sirketi, youxian gongsi, youxian zeren gongsi, gufen youxian gongsi, cyfyngedig, teoranta
llc, limited liability company, ooo, obshchestvo s ogranichennoy otvetstvennostyu, tov, too, tovarystvo z obmezhenoyu vidpovidalnistyu, tovarishchestvo s ogranichennoy otvetstvennostyu, tzov, osoo, mchj, mmc, wll, with limited liability, pllc
llp, limited liability partnership
lp, limited partnership
plc, public limited company
ag, aktiengesellschaft
gmbh, mbh, gesellschaft mit beschrankter haftung
kg, kgaa, kommanditgesellschaft
ev, eingetragener verein
se, societas europaea
sa, societe anonyme, sociedad anonima, sociedade anonima, spolka akcyjna, sab, sa de cv, sab de cv, sau, societate pe actiuni, sociedad anonima de capital variable, sae, saog, saoc
sarl, eurl, sprl, societe a responsabilite limitee
sas, sasu, societe par actions simplifiee
srl, s de rl, s de rl de cv, sociedad de responsabilidad limitada, societa a responsabilita limitata, societate cu raspundere limitata, societatea cu raspundere limitata
sl, slu, sociedad limitada
spa, societa per azioni
nv, naamloze vennootschap
bv, bvba, besloten vennootschap, besloten vennootschap met beperkte aansprakelijkheid
ab, aktiebolag, aktiebolaget, ab publ
as, asa, aps, aksjeselskap, aktieselskab, anonim sirketi, akciova spolecnost, aktsiaselts, akciju sabiedriba, anpartsselskab
oy, oyj, osakeyhtio, julkinen osakeyhtio
jsc, joint stock company, ao, aktsionernoe obshchestvo, aktsionerne tovarystvo, akcionarsko drustvo, ead
pjsc, ojsc, public joint stock company, open joint stock company, pao, oao, pjs, publichne aktsionerne tovarystvo, publichnoe aktsionernoe obshchestvo, otkrytoe aktsionernoe obshchestvo
cjsc, closed joint stock company, zao, prjsc, private joint stock company, pryvatne aktsionerne tovarystvo, zakrytoe aktsionernoe obshchestvo
sp z oo, sp zoo, spzoo, spolka z ograniczona odpowiedzialnoscia
sro, spol sro, spolecnost s rucenim omezenym, spolocnost s rucenim obmedzenym
doo, drustvo s ogranicenom odgovornoscu, drustvo sa ogranicenom odgovornoscu, druzba z omejeno odgovornostjo
ood, eood, druzhestvo s ogranichena otgovornost
kft, korlatolt felelossegu tarsasag
zrt, nyrt, reszvenytarsasag, zartkoruen mukodo reszvenytarsasag, nyilvanosan mukodo reszvenytarsasag
uab, uzdaroji akcine bendrove
sia, sabiedriba ar ierobezotu atbildibu
osauhing
ohg, offene handelsgesellschaft
ug, ug haftungsbeschrankt, unternehmergesellschaft
snc, societe en nom collectif
lda, sociedade limitada, eireli
dac, designated activity company
ulc, unlimited company
fgup, fsue, federal state unitary enterprise, federalnoe gosudarstvennoe unitarnoe predpriyatie
gup, state unitary enterprise, gosudarstvennoe unitarnoe predpriyatie
tnhh, cong ty tnhh, cong ty co phan
kk, kabushiki kaisha, kabushiki gaisha, kabushikigaisha, godo kaisha
jusik hoesa, jusikhoesa, chusik hoesa
pt, tbk, perseroan terbatas
bhd, berhad, sdn bhd, sendirian berhad
fze, fzco, fzc, fz llc, fzllc, dmcc, free zone establishment, free zone company`;

export const FORM_OF = new Map(
  LEGAL_FORMS.trim()
    .split("\n")
    .flatMap((line) => {
      const forms = line.split(", ");
      return forms.map((form): [string, string] => [form, forms[0] ?? form]);
    }),
);
