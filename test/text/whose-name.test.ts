import { describe, expect, test } from "vitest";
import { buildNameIndex, findMentions } from "../../src/text/mentions.ts";

/** Whether the marked words are given for sure to the only node. A + before its name makes it an organisation. */
function isLinked(name, marked) {
  const node = {
    nodeId: "n",
    name: name.replace("+", ""),
    aliases: [],
    kind: name[0] === "+" ? "organization" : "person",
  };
  const { index, 1: words } = /[{~](.*?)[}~]/.exec(marked);
  const { mentions } = findMentions(marked.replace(/[{}~]/g, ""), buildNameIndex([node]));
  return mentions.some(({ start, end, open }) => !open && start < index + words.length && index < end);
}

/** Each line: a node, then a text in which {these words} are the node, or ~these words~ may be somebody else. */
function cases(lines) {
  test.each(lines.trim().split(/\n\s*/))("%s", (line) => {
    const [name, marked] = line.split(" / ");
    expect(isLinked(name, marked)).toBe(marked.includes("{"));
  });
}

describe("a surname first", () => {
  cases(`
    Martin Okafor / Director: ~OKAFOR~, Chidinma Grace, appointed 4 May 2019.
    Martin Okafor / From: ~Okafor~, Blessing <bokafor@example.com>
    Martin Okafor / Cc: Lind, Petra; {Okafor}, Martin; Shah, Dev
    Martin Okafor / To: "~Okafor~, Tunde" <t@example.com>
    Martin Okafor / The reporting person is ~Okafor~, Adaeze N., of Leeds.
    Martin Okafor / Payments went to ~Okafor~, Samuel and to two others.
    Martin Okafor / 3. ~OKAFOR~ Emeka (born 1971), shareholder
    Helen R. Dunmore / ~Dunmore~, Helen T. holds 4,000 shares.
    Helen R. Dunmore / Sent by ~Dunmore~, Keith (Legal) on Monday.
    Helen R. Dunmore / Beneficial owner: {DUNMORE} HELEN R
    Laura Whitcombe / Attendees: ~Whitcombe~, Giles (Finance); Amin, Sara (Legal)
    Laura Whitcombe / Attendees: Amin, Sara (Legal), ~Whitcombe~, Giles (Finance), Roe, Tom (IT)
    Laura Whitcombe / Defendant ~Whitcombe~, Oluwaseun, aged 34, pleaded guilty.
    Laura Whitcombe / 12/03/2021 ~WHITCOMBE~ GILES 4,500.00 CR
    Laura Whitcombe / Passenger: ~WHITCOMBE~/GILES MR
    Laura Whitcombe / Surname: ~Whitcombe~ First name: Giles
    Laura Whitcombe / The cheque to {Whitcombe}, Laura was returned.
    Laura Whitcombe / {Whitcombe}, Britain's envoy in Oman, declined to comment.
    Laura Whitcombe / Laura Whitcombe chairs it. According to {Whitcombe}, Norvex paid late.
    Laura Whitcombe / Laura Whitcombe met {Whitcombe}'s lawyer.`);
});

describe("capitals", () => {
  cases(`
    Martin Okafor / THE GUARANTOR, NGOZI ~OKAFOR~, WAIVES ALL NOTICE.
    Martin Okafor / THIS DEED IS MADE BY MARTIN {OKAFOR} OF LEEDS.
    Martin Okafor / /s/ PETER J. ~OKAFOR~
    Martin Okafor / WIRE TO ~OKAFOR~ LOGISTICS REF 2231
    Martin Okafor / The account is held by MARTIN ~OKAFOR~ ADEYEMI.
    Martin Okafor / Signed for the buyer by CHUKS ~OKAFOR~ on 3 June.
    +Brightwell Ltd / PAYEE: ~BRIGHTWELL~ ORCHARDS LTD
    +Brightwell Ltd / {BRIGHTWELL} LIMITED AGREES TO INDEMNIFY THE BUYER.
    +Brightwell Ltd / The loan came from NORTH ~BRIGHTWELL~ MINING LIMITED in May.
    Laura Whitcombe / BY: ~LAURA WHITCOMBE~ HARGREAVES, DIRECTOR
    Laura Whitcombe / COURT FINES LAURA {WHITCOMBE} OVER LATE FILING
    Laura Whitcombe / THE ~LAURA WHITCOMBE~ FAMILY TRUST IS THE SOLE MEMBER.
    Laura Whitcombe / It was signed by LAURA {WHITCOMBE} CEO in May.`);
});

describe("a longer name", () => {
  cases(`
    +Calder Energy / The permit went to ~Calder Energy~ Partners II, L.P. last year.
    +Calder Energy / Shares of Upper ~Calder Energy~ fell by a third.
    +Calder Energy / The borrower is ~Calder Energy~ (Cyprus) Limited.
    +Calder Energy / The plant is run by ~Calder Energy~ de México, S.A. de C.V.
    +Calder Energy / The deal was signed by Voss-~Calder Energy~ in March.
    +Calder Energy / {Calder Energy} Chief Executive Ann Voss resigned on Friday.
    +Calder Energy / The notes were issued by ~Calder Energy~ 2019-1 LLC.
    +Bank of Tarvia / She banked with the Commercial ~Bank of Tarvia~ until May.
    Anna Lindqvist / The report was written by ~Anna Lindqvist~-Moreau.
    Anna Lindqvist / The report was written by Maria ~Anna Lindqvist~.
    John Paul / The tanker belonged to ~John Paul~ Verhagen.
    Omar Hassan / The visa was issued to ~Omar Hassan~ al-Tikriti in Amman.
    Peter Jansen / The seller was ~Peter Jansen~ van Dijk.
    +Meridian Capital / The buyer was ~Meridian Capital~ Fund III.
    +Meridian Capital / The buyer was ~Meridian Capital~ II.
    +Meridian Capital / The buyer was ~Meridian Capital~ of Texas, Inc.
    +Meridian Capital / The buyer was New ~Meridian Capital~ LLC.
    +Meridian Capital / It is a member of the Friends of ~Meridian Capital~ Association.
    +Meridian Capital / A {Meridian Capital}-backed firm won the tender.
    +Meridian Capital / The buyer was 21 ~Meridian Capital~ Road Ltd.
    +University of Dalby / She taught at the ~University of Dalby~ at Easton.
    +Севергаз / Контракт получило ООО «~Севергаз~ Инвест».
    +Севергаз / Контракт получила компания «~Севергаз~-Сервис».
    +Севергаз / Контракт получил «{Севергаз}» в марте.
    Chen Wei / The shares are held by ~Chen Wei~-ling of Taipei.
    Ahmed Saleh / The driver was Mohammed ~Ahmed Saleh~.
    Ahmed Saleh / The driver was Abu ~Ahmed Saleh~.
    Marie Laurent / Le bail est signé par Anne-~Marie Laurent~.
    Paul Girard / Le bail est signé par Jean-~Paul Girard~.`);
});

describe("a firm named after a person", () => {
  cases(`
    Walter Greaves / The audit was done by ~Walter Greaves~ & Co. in June.
    Walter Greaves / A grant came from the ~Walter Greaves~ Memorial Fund.
    Walter Greaves / She is a partner at ~Greaves~, Holt & Marsh LLP.
    Walter Greaves / She is a partner at Holt, ~Greaves~ and Marsh LLP.
    Walter Greaves / The lease is held by ~Walter Greaves~ (Holdings) Ltd.
    Walter Greaves / The money went to the Fondation ~Walter Greaves~ in Geneva.
    Walter Greaves / He was treated at the ~Walter Greaves~ Clinic.
    Walter Greaves / The cargo was loaded on the MV ~Walter Greaves~ at Hull.
    Walter Greaves / Den Auftrag erhielt die ~Walter-Greaves~-Stiftung in Bonn.
    Walter Greaves / The suit was brought by the Estate of Walter Greaves against ~Greaves~ Bros.
    Walter Greaves / Walter {Greaves}, Holt Ltd's chairman, declined to comment.
    Henry Ashworth / She joined ~Henry Ashworth~ Solicitors in 2011.
    Henry Ashworth / She joined the Law Offices of ~Henry Ashworth~, P.C. in 2011.
    Henry Ashworth / The office is at 14 ~Henry Ashworth~ Street.
    Henry Ashworth / The goods came from ~Henry Ashworth~ and Sons of Leeds.
    Henry Ashworth / The goods came from H. ~Ashworth~ (Leeds) Limited.
    Henry Ashworth / The goods came from Messrs. ~Ashworth~ and Pike.
    Henry Ashworth / Henry {Ashworth} (Norvex Ltd) took the minutes.
    Karl Eberle / Die ~Karl Eberle~ Maschinenbau GmbH ist insolvent und wird verkauft.
    Karl Eberle / Die Firma ~Karl Eberle~ e.K. ist insolvent und wird verkauft.
    Karl Eberle / Die ~Karl Eberle~ Stiftung ist nicht mit der Stadt verbunden.
    Luigi Ferri / Il contratto è della ~Luigi Ferri~ & Figli S.r.l.`);
});

describe("titles", () => {
  cases(`
    Alan Prescott / Alan Prescott owns the yard. Mrs ~Prescott~ keeps the books.
    Alan Prescott / Alan Prescott was charged on Monday. Judge ~Prescott~, no relation, set bail.
    Alan Prescott / Alan Prescott was charged on Monday. Mr {Prescott} denies it.
    Alan Prescott / Alan Prescott was arrested by Detective ~Prescott~ of the county police.
    Alan Prescott / The cheque was signed by Mrs. ~Alan Prescott~.
    Alan Prescott / Alan Prescott founded it. His son, ~Alan Prescott~ Jr., sold it.
    Ruth Amery / Prof. Dr. Ruth {Amery} chaired the panel.
    Ruth Amery / Ruth Amery chaired the panel. Mr ~Amery~ waited outside.
    Ruth Amery / Ruth Amery left early, and her husband, Dr ~Amery~, stayed.
    Owen Tapsell / Owen Tapsell was sentenced by Judge ~Tapsell~ on Monday.
    Owen Tapsell / Owen Tapsell was fined. His father, Mr ~Tapsell~, paid.
    Owen Tapsell / Owen Tapsell was fined. ~Tapsell~ Sr. paid.
    Owen Tapsell / Owen Tapsell was fined. The elder ~Tapsell~ paid.
    Owen Tapsell / Owen Tapsell was fined. Lady ~Tapsell~ paid.
    Owen Tapsell / Det Insp Owen {Tapsell} led the inquiry.
    Owen Tapsell / Owen Tapsell and his brother Rhys ran it. Rhys ~Tapsell~ was jailed.
    Олег Барсуков / Олег Барсуков открыл заседание. Губернатор {Барсуков} говорил час.`);
});

describe("legal forms", () => {
  cases(`
    +Tessaro S.p.A. / The supplier, {Tessaro} SpA, was paid late.
    +Veldkamp Beheer B.V. / Funds passed through {Veldkamp Beheer} BV in 2020.
    +Hanwool Trading Co., Ltd. / Invoices name {Hanwool Trading} Company Limited as the seller.
    +ООО «Северный путь» / Договор подписан с ООО "{Северный путь}" в марте.
    +Kowex Sp. z o.o. / Umowę podpisała spółka {Kowex} sp. z o.o. z Gdyni.
    +Rehberg GmbH & Co. KG / Die {Rehberg} GmbH & Co KG hat den Vertrag gekündigt.
    +Veldkamp B.V. / The parent, ~Veldkamp~ N.V., is listed in Amsterdam.
    +Orrin Marine Pte. Ltd. / The charterer is {Orrin Marine} Pte Ltd of Singapore.
    +Orrin Marine Pte. Ltd. / The charterer is ~Orrin Marine~ Sdn. Bhd. of Penang.`);
});

describe("Spanish surnames", () => {
  cases(`
    Javier Montoya Ruiz / El contrato lo firmó Javier {Montoya} en enero.
    Javier Montoya Ruiz / El contrato lo firmó Javier ~Montoya~ Salas en enero.
    Javier Montoya Ruiz / El contrato lo firmó Javier ~Ruiz~ Montoya en enero.
    Javier Montoya Ruiz / Javier Montoya Ruiz was arrested in Cali. Prosecutors say {Montoya} took bribes.
    Javier Montoya Ruiz / Javier Montoya Ruiz dimitió. Según la fiscalía, {Montoya Ruiz} cobró dos veces.
    Javier Montoya Ruiz / Su hermana, Elena ~Montoya Ruiz~, es la administradora.
    Javier Montoya Ruiz / La denuncia la presentó Carlos ~Montoya~ Ruiz.
    Javier Montoya Ruiz / Administrador único: {MONTOYA RUIZ}, JAVIER.
    Javier Montoya Ruiz / Administrador único: ~MONTOYA RUIZ~, ELENA.
    Javier Montoya Ruiz / The permit was signed by Javier ~Ruiz~, a clerk.
    Carmen Ortega Lillo / La jueza citó a Carmen {Ortega} el lunes.
    Carmen Ortega Lillo / La jueza citó a Carmen Vidal ~Ortega~ el lunes.
    Carmen Ortega Lillo / Apoderada: {ORTEGA LILLO} CARMEN.
    Carmen Ortega Lillo / Apoderado: ~ORTEGA LILLO~ ANDRES.
    Carmen Ortega Lillo / La jueza citó a Carmen {Ortega}-Lillo el lunes.`);
});

describe("articles and prefixes", () => {
  cases(`
    Khalid al-Mansouri / The licence was granted to Khalid Al {Mansouri} in 2018.
    Khalid al-Mansouri / Khalid al-Mansouri owns it. Al-{Mansouri} declined to comment.
    Khalid al-Mansouri / The licence was granted to Faisal al-~Mansouri~.
    Khalid al-Mansouri / The licence was granted to Saeed bin ~Khalid al-Mansouri~.
    Pieter van der Meulen / Pieter van der Meulen resigned. Van der {Meulen} gave no reason.
    Pieter van der Meulen / Bestuurder: {Meulen}, Pieter van der
    +Orsatti Group / Le rachat d'{Orsatti Group} a été annoncé lundi.
    +Ansaldi / I conti dell'{Ansaldi} sono in rosso.
    Sean O'Rourke / The van was hired by Sean {O’Rourke}.`);
});

describe("inflection", () => {
  cases(`
    Олег Барсуков / Иск подан против Олега {Барсукова} в марте.
    Олег Барсуков / Иск подан против Ольги ~Барсуковой~ в марте.
    Олег Барсуков / Доля перешла к Денису ~Барсукову~.
    Марина Лисицкая / Следователи допросили Марину {Лисицкую}.
    +Уральская горная компания / Он владеет долей в {Уральской горной компании}.
    Tomasz Wilczyński / Prokuratura postawiła zarzuty Tomaszowi {Wilczyńskiemu}.
    Tomasz Wilczyński / Prokuratura postawiła zarzuty Annie ~Wilczyńskiej~.
    Agnieszka Sroka / Rozmawialiśmy z Agnieszką {Sroką} o przetargu.
    Pavel Hrubý / Policie obvinila Pavla {Hrubého} z podvodu.
    Pavel Hrubý / Policie obvinila Petra ~Hrubého~ z podvodu.
    Jana Dvořáková / Smlouvu podepsal s Janou {Dvořákovou}.
    Андрій Коваленко / Підозру вручили Андрієві {Коваленку}.
    Олена Гнатюк / Суд заслухав Олену {Гнатюк}.
    Олег Гнатюк / Суд заслухав Олену ~Гнатюк~.
    Mikko Lehtonen / Yhtiö maksoi Mikko {Lehtoselle} palkkion.
    Mikko Lehtonen / Yhtiö maksoi Sanna ~Lehtoselle~ palkkion.
    Aino Koivisto / Poliisi kuuli Aino {Koivistoa} maanantaina.
    +Norddeutsche Werft AG / Er sitzt im Aufsichtsrat der {Norddeutschen Werft}.
    Jürgen Brandt / Den Auftrag erhielt die Firma von Wiebke ~Brandt~.
    Павел Громов / Он встретился с Павлом {Громовым} и его женой.
    Павел Громов / Он встретился с Павлом ~Громовым~-Ланским.
    Павел Громов / Павел Громов уехал. Его брата, Ивана ~Громова~, задержали.
    Ірина Шевчук / Він передав документи Ірині {Шевчук}.
    Marek Zając / Śledczy przesłuchali Marka {Zająca} w środę.
    Marek Zając / Śledczy przesłuchali Martę ~Zając~ w środę.
    Zdeněk Němec / Soud uložil trest Zdeňku {Němcovi}.
    Zdeněk Němec / Soud uložil trest Zdeňce ~Němcové~.
    Pekka Mäki / Hän sai rahat Pekka {Mäeltä} viime vuonna.
    +Pohjolan Sähkö Oy / Hän työskenteli {Pohjolan Sähkössä} kolme vuotta.
    Ute Kranz / Das ist Ute {Kranz}' Firma, und sie wird verkauft.`);
});

describe("namesakes", () => {
  cases(`
    John Wardle / In May ~Wardle~ lost his brother John at sea.
    John Wardle / In May {Wardle} met Hale and his brother John.
    Percy Byam Sherrin / The grave was moved by Sir Percy ~Sherrin~.
    Percy Byam Sherrin / Percy Florian Sherrin was the heir. Then Percy ~Sherrin~ sold the house.
    Percy Byam Sherrin / Sir Percy Byam Sherrin came. Then Sir Percy {Sherrin} spoke.
    Percy Byam Sherrin / Sir Byam Sherrin built it. Sir Byam Sherrin died. It was Byam ~Sherrin~'s pride.
    Clara Dumont / He married Mrs. ~Dumont~, and Miss Dumont came to live with them.
    Clara Dumont / He married Mrs. ~Dumont~, whose daughter was Jane Dumont.
    Caleb Williams / The boat was sailed by Captain ~Williams~.
    Caleb Williams / Caleb Williams had a boat, and {Williams} sailed it.
    Edward Tremlett / She knew {Tremlett}. Edward Tremlett acted. The parts were: Voss, Iago; Tremlett, Othello; Hale, Cassio.`);
});

describe("filings, mail and news", () => {
  cases(`
    Nora Feeney / Approved by ~Feeney~, Declan on 2 May.
    Nora Feeney / From: ~Feeney~, Siobhan (Dublin) [mailto:sf@example.com]
    Nora Feeney / See ~Feeney~ D, Hart P (2019) for the method.
    Nora Feeney / Shareholders are ~FEENEY~ Aoife (40%) and two trusts.
    Nora Feeney / Nora Feeney runs the fund. Last year {Feeney}, who lives in Cork, sold her stake.
    Nora Feeney / Nora Feeney runs the fund. "It is fine," said {Feeney}, Cork's richest resident.
    Nora Feeney / Nora Feeney spoke. Unlike {Feeney}, Hart was calm.
    Nora Feeney / Hi all, I spoke to Nora {Feeney} - she agrees.
    Nora Feeney / Witness: NORA {FEENEY} (signed)
    Nora Feeney / RE: NORA {FEENEY} INVOICE
    Nora Feeney / TRANSFER TO CIARAN ~FEENEY~ COMPLETED
    Nora Feeney / She won the ~Nora Feeney~ Scholarship.
    Nora Feeney / The tenant is ~Nora Feeney~ Interiors.
    Nora Feeney / The architects were Hart + ~Feeney~.
    Nora Feeney / The architects were Hart ~Feeney~ Architects.
    Nora Feeney / Nora Feeney sued. Her sister-in-law, Mrs ~Feeney~, gave evidence.
    Nora Feeney / Nora Feeney sued. Ms {Feeney} gave evidence.
    Nora Feeney / The minister Nora {Feeney} of Sinn Féin objected.
    +Halden Steel plc / {Halden Steel} PLC (the "Issuer") has applied to list.
    +Halden Steel plc / The trustee of the ~Halden Steel~ Pension Scheme objected.
    +Halden Steel plc / The guarantor is ~Halden Steel~ UK Limited.
    +Halden Steel plc / The guarantor is ~Halden Steel~ (No. 3) Limited.
    +Halden Steel plc / The guarantor is Tata-~Halden Steel~ JV.
    +Halden Steel plc / {Halden Steel}'s Leeds plant will close.
    +Halden Steel plc / He left {Halden Steel} in 2019 for Norvex Ltd.
    +Halden Steel plc / The guarantor is ~Halden Steel~ & Wire Co.
    +Soler Obras, S.L. / La adjudicataria fue {Soler Obras} SL.
    +Soler Obras, S.L. / La adjudicataria fue ~Soler Obras~ y Servicios, S.L.
    Andrés Peña Galindo / El alcalde, Andrés {Peña}, lo negó.
    Andrés Peña Galindo / El alcalde, Andrés ~Peña~ Nieto, lo negó.
    Andrés Peña Galindo / El concejal Luis ~Galindo~ lo negó.
    Ana de la Torre / La firmó Ana De La {Torre} en mayo.
    Игорь Лапин / Деньги перевели ИП {Лапину} Игорю Олеговичу.
    Игорь Лапин / Учредитель — ~Лапина~ Ирина Олеговна.
    Игорь Лапин / Подряд достался ООО «~Лапин~ и партнёры».
    Тарас Бойко / Обшук провели у Тараса {Бойка}.
    Piotr Gajda / To firma Piotra {Gajdy} i jego żony.
    Piotr Gajda / To firma ~Gajda~ i Wspólnicy sp. k.
    Lucie Marešová / Peníze poslal Lucii {Marešové}.
    Jari Lahti / Kauppa tehtiin Jari {Lahden} kanssa.
    Eva Stolz / Das Gutachten stammt von der Kanzlei ~Stolz~ & Kollegen.
    +Bayerische Mühlen AG / Der Chef der {Bayerischen Mühlen} AG ist nicht erreichbar.`);
});

describe("far from the full name", () => {
  const chapters = "It rained all that day and the next.\n\n".repeat(1500);

  test("a very common surname is open", () => {
    expect(isLinked("Caleb Williams", `She read of Caleb Williams. ${chapters}Then ~Williams~ sailed.`)).toBe(false);
    expect(isLinked("Caleb Tremlett", `She read of Caleb Tremlett. ${chapters}Then {Tremlett} sailed.`)).toBe(true);
  });

  test("a forename is open until its bearer is named again", () => {
    const start = `She met Fanny Tremlett, and Fanny was kind. ${chapters}`;
    expect(isLinked("Fanny Tremlett", `${start}She called the child ~Fanny~.`)).toBe(false);
    expect(isLinked("Fanny Tremlett", `${start}She wrote to Fanny Tremlett, and {Fanny} came.`)).toBe(true);
  });
});
