import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compareNames } from "../../src/index.ts";
import { buildNameIndex, findMentions, voicesAt } from "../../src/text/mentions.ts";
import { planPassages } from "../../src/text/passages.ts";
import { nodesNear } from "../../src/text/presence.ts";

const ofKind = (kind) => (names) =>
  Object.entries(names).map(([nodeId, name]) => ({ nodeId, name, aliases: [], kind }));
const people = ofKind("person");
const firms = ofKind("organization");

/** The text with each sure mention written as [words=id], and each open one as [words?ids]. */
function marked(text, nodes, about?) {
  let result = text;
  for (const { start, end, nodeIds, open } of findMentions(text, buildNameIndex(nodes), about).mentions.toReversed()) {
    result = `${result.slice(0, start)}[${text.slice(start, end)}${open ? "?" : "="}${nodeIds.join("|")}]${result.slice(end)}`;
  }
  return result;
}

function cases(nodes, lines) {
  test.each(lines.trim().split(/\n\s*/))("%s", (line) => {
    const expected = line.replaceAll("¶", "\n");
    expect(marked(expected.replace(/\[([^=?\]]+)[=?][^\]]+\]/g, "$1"), nodes)).toBe(expected);
  });
}

describe("a surname first", () => {
  cases(
    people({ o: "Oliver Penhale", r: "Глеб Сурначёв" }),
    `Directors: [PENHALE, Oliver James=o]; PENHALE, Ruth; PENHALE, Zuleika.
    Name | Post¶[Penhale, Oliver=o] | Clerk¶Penhale, Morwenna | Clerk
    Penhale, Ruth, Director
    [Penhale?o], Morwenna
    [PENHALE?o] MORWENNA | CLERK
    PENHALE RUTH MORWENNA | CLERK
    [Penhale, O=o]. (2011) answers Penhale, R. (2009).
    Penhale RT, Voss A. A study of tides.
    Le gérant est [PENHALE Oliver=o], et non PENHALE Maëlle.
    She wrote to [Penhale=o], Ruth being ill.
    She thanked [Penhale=o], P. B. Voss and the rest.
    It was signed by [Penhale=o], QC.
    Акт подписали [Сурначёв Г.И=r]. и Сурначёв А.В.
    Истец — Сурначёв Павел Ильич.`,
  );
  cases(
    people({ a: "VOSS ANNA M", b: "HALE Thomas", c: "Дорохов Илья Семёнович", d: "Rudge, Simon, Jr." }),
    `[Anna M. Voss=a] met [Thomas Hale=b] and [Simon Rudge Jr=d]. there.
    Вчера [Илья Дорохов=c] уехал, а потом [Илья Семёнович=c] вернулся.`,
  );
});

describe("a longer name", () => {
  cases(
    [
      ...people({ o: "Oliver Penhale", z: "Zhao Min", a: "Anna Voss" }),
      ...firms({ c: "Calder AG", b: "Bank of Ostria" }),
    ],
    `WITNESS ZEBEDEE [PENHALE?o] WAS SWORN.
    DEFENDANT [PENHALE=o] WAS SWORN.
    [Zhao Min?z] Hua chairs the board.
    [Anna Voss=a] joined Penhale & Daughters, then Penhale and Partners, then Penhale GmbH.
    She sued Penhale & Roe LLP and the Oliver Penhale Foundation.
    She sued Roe & [Penhale?o] for it.
    She sued [Penhale=o] and [Calder AG=c] for it.
    The case of [Penhale?o] v. [Penhale?o] was heard.
    She left Calder Logistics AG for the Agricultural Bank of Ostria.
    SHE LEFT [CALDER?c] LOGISTICS AG.
    She left [Calder?c] Canada and [Calder?c] Holdings.
    [Calder=c] CEO [Anna Voss=a] left the [Bank of Ostria=b] in May.`,
  );
});

describe("legal forms", () => {
  cases(
    firms({
      a: "Calder B.V.",
      b: "Orwin Trading Co., Ltd.",
      c: "ЗАО «Ладога»",
      d: "Tessel sp. z o.o.",
      e: "Simon Rudge Ltd",
    }),
    `She ran [Calder BV=a], [Orwin Trading=b] and [Tessel=d].
    She ran [Calder Ltd?a]. Later [Calder?a] failed.
    Он купил «[Ладога=c]» в мае.
    Он купил ООО «[Ладога?c]» в мае.
    She paid [Simon Rudge?e] in cash.
    She paid [Simon Rudge Limited=e] in cash.`,
  );
  cases(
    firms({ uk: "Calder Limited", de: "Calder GmbH", v: "Virginia Company", i: "Orwin International Holdings" }),
    `She ran [Calder Ltd=uk]. Later [Calder=uk] failed.
    She ran [Calder?de|uk] from Virginia.
    PAID TO [ORWIN INTL HLDGS=i]`,
  );
});

describe("other customs", () => {
  cases(
    people({
      s: "Marta Soler Puig",
      m: "Mary Lamb Voss",
      k: "Park Ji-sung",
      w: "Liu Jianguo",
      g: "Ανδρέας Μαυρίδης",
      p: "Rui Teles",
    }),
    `[Marta Soler=s] preside la junta, y [Soler=s] firma.
    Mary Lamb wrote it.
    [Park Jisung=k] met [Liu Jian-guo=w].
    Ο [Ανδρέας Μαυρίδης=g] είναι γιος του [Ανδρέα Μαυρίδη=g].
    O [Rui Teles=p] fundou a empresa.`,
  );
  cases(
    [...people({ a: "يوسف كمال", h: "נועה שגיא" }), ...firms({ b: "المصرف الوطني" })],
    `كتب [یوسف کمال=a] رسالة [للمصرف الوطني=b].
    הוא כתב [לנועה שגיא=h] אתמול.`,
  );
});

describe("endings", () => {
  cases(
    [
      ...people({ m: "Павел Громов", f: "Ольга Лесная", u: "Андрій Коваль", a: "Александр Зимин" }),
      ...firms({ b: "Северная торговая компания", e: "ЕС" }),
    ],
    `Он передал [Павлу Громову=m] письмо [Ольги Лесной=f] из [Северной торговой компании=b].
    [Павел Громов=m] уехал. С [Громовым=m] уехала Анна Громова. Потом [Громова?m] вернулась.
    Там была [Александра Зимина?a].
    Вона говорила з [Андрієм Ковалем=u].
    Решение приняла комиссия [ЕС?e].`,
  );
  cases(
    [
      ...people({
        p: "Tomasz Wierzbicki",
        q: "Ewa Sikorska",
        c: "Pavel Dvořáček",
        v: "Eva Malá",
        f: "Pekka Salonen",
        h: "Nagy Zoltán",
        d: "Daniel Marin",
      }),
      ...firms({ g: "Badische Landesbank", b: "Bank Pomorski" }),
    ],
    `Rozmawiał z [Tomaszem Wierzbickim=p] o [Ewie Sikorskiej=q] w [Banku Pomorskim=b].
    Dal to [Pavlu Dvořáčkovi=c] a [Evě Malé=v].
    Hän myi talon [Pekka Saloselle=f], ja [Salosen=f] mukaan se oli halpa.
    Tegnap beszélt [Nagy Zoltánnal=h].
    Er arbeitet bei der [Badischen Landesbank=g].
    Det var [Daniel Marins=d] bolag och inte hennes.
    Daniela Marina was there with the others.
    Daniela Marin firmó con los otros.`,
  );
});

describe("titles", () => {
  cases(
    people({ c: "Samuel Tarrant", b: "Sir George Belmont", l: "Lord Ashe", v: "Jocelyn Verney", m: "Mrs. Oakes" }),
    `[Samuel Tarrant=c] wrote verse. [Mr. Justice Tarrant?c] tried the case.
    [Samuel Tarrant=c], a judge, came. [Mr. Justice Tarrant=c] tried the case.
    [Mr. Justice Tarrant=c] tried the case.
    [Colonel Belmont?b] rode by, and so did Mr. Ashe.
    [Sir George Belmont=b] painted. Sir [George=b] was rich.
    [Jocelyn Verney=v] came. [Mr. Verney?v] sat down, and Mrs. Verney stood.
    [Emma Oakes=m] came in. [Mrs. Oakes=m] sat down.
    Emma Oakes came in. [Mrs. Oakes=m] told Emma to sit, and Emma sat.
    [Mrs. Oakes=m] came in. Oakes followed her.`,
  );
});

describe("short forms", () => {
  cases(
    people({ t: "Thomas Hale", w: "Walter Scott", j: "John Wardle", s: "Horace Smith" }),
    `[Thomas Hale=t] came in. [Tommy=t] sat down.
    [Thomas Hale=t], known to his friends as "[Spike=t]", came. Then [Spike=t] left with Spike Jones.
    It was told by [W. B. Scott?w] and [Tomas Hale?t].
    She met [Smith?s] and the [Hale?t] family.
    In town [Wardle?j] wrote an ode for his brother [John Wardle=j]. Then [Wardle?j] went home.`,
  );
});

describe("a long document", () => {
  const nodes = people({ m: "Mary Hale", p: "Peter Hale", t: "Tom Hale", f: "Fanny Oakes", s: "Leslie Stephen" });
  const often = (sentence, times) => `${sentence} `.repeat(times);

  test("does not call a woman by the surname because it names her most", () => {
    const text = `Peter Hale married. ${often("So Mary Hale wrote, and Mary read.", 20)}\n\n${often("Then Hale sailed.", 20)}`;
    expect(marked(text, nodes)).toContain("Then [Hale=p] sailed");
  });

  test("means by a surname the man it names most, but not just after naming his brother", () => {
    const text = `${often("So Peter Hale wrote.", 6)}\n\n${often("Then Hale sailed.", 12)}\n\nBut Tom Hale stayed, and Hale wept.`;
    expect(marked(text, nodes)).toMatch(/Then \[Hale=p\] sailed.*\[Hale\?p\|t\] wept/s);
  });

  test("is not about the husband of the woman in its title, nor is he sure to be one of the family", () => {
    const text = often(
      "And so in that year Peter Hale sailed once more for the islands, where the Hales had a house.\n\n",
      6,
    );
    const found = (title) => findMentions(text, buildNameIndex([nodes[1]]), { title });
    expect([found("Voyages").subjects, found("Mrs. Hale").subjects]).toEqual([["p"], []]);
    expect(marked(text, [nodes[1]])).toContain("the [Hales?p] had");
  });

  test("leaves open a forename that is first used far from the name", () => {
    const text = `So Tom wept. ${often("The rain kept on for days.", 300)}At last Tom Hale came.`;
    expect(marked(text, nodes)).toContain("So [Tom?t] wept");
  });

  test("leaves open the relatives of a woman whom it calls by her forename", () => {
    const text = `So Fanny Oakes came. ${often("Then Fanny sang.", 12)}Old Mrs. Oakes wept, and so did Oakes, as King Stephen had.`;
    expect(marked(text, nodes)).toContain(
      "[Fanny=f] sang. Old [Mrs. Oakes?f] wept, and so did [Oakes?f], as King Stephen had.",
    );
    expect(marked(`${text} So did Fanny Voss.`, nodes)).toContain("[Fanny?f] sang");
  });
});

describe("life dates", () => {
  const hale = (nodeId, born, died) => ({ nodeId, name: "Thomas Hale", aliases: [], kind: "person", born, died });
  cases(
    [hale("old", 1750, 1820), hale("new", 1931, undefined)],
    `In 1790 [Thomas Hale=old] sailed.
    [Thomas Hale=new] (born 1931) sailed.
    In 1870 [Thomas Hale?new|old] sailed.
    [Thomas Hale?new|old] paid $1790.`,
  );
  cases(
    [hale("t", 1750, 1820)],
    `In 1850 [Hale?t] became laureate. Then [Hale?t] retired.
    In 1850 [Hale=t]'s widow died.`,
  );
  test("a source cannot name someone born after it", () => {
    expect(marked("Thomas Hale sailed.", [hale("old", 1750, 1820), hale("new", 1931, 2001)], { published: 1900 })).toBe(
      "[Thomas Hale=old] sailed.",
    );
  });
});

cases(
  [{ nodeId: "a", name: "Anna Voss", aliases: ["av@calder.example"], kind: "person" }],
  "Write to <[AV@calder.example=a]>, not j.av@calder.example or av@calder.example.org.",
);

test("what compareNames calls the same is linked, and what it calls different is never sure", async () => {
  const part = (...options) => fc.constantFrom(...options);
  const joined = (...parts) => fc.tuple(...parts).map((all) => all.filter(Boolean).join(" "));
  const forenames = joined(part("Thomas", "Ruth", "Oliver"), part("", "James", "J.", "Peter"));
  const surname = part("Hale", "Voss");
  const person = fc.oneof(
    joined(forenames, surname),
    fc.tuple(surname, forenames).map((all) => all.join(", ")),
  );
  const firm = joined(
    part("Calder", "Orwin"),
    part("", "Energy", "International", "Intl"),
    part("Ltd", "Limited", "S.A.", "SA", "GmbH"),
  );
  const pair = fc.oneof(
    fc.tuple(fc.constant("person"), person, person),
    fc.tuple(fc.constant("organization"), firm, firm),
  );
  await fc.assert(
    fc.property(pair, ([kind, name, written]) => {
      const isSure = marked(`The list has one entry: ${written}; it ends there.`, ofKind(kind)({ n: name })).includes(
        "=n]",
      );
      const { verdict } = compareNames(name, written, { kind });
      if (verdict !== "maybe") expect(isSure).toBe(verdict === "same");
    }),
    { seed: 1, numRuns: 600 },
  );
});

test.each([
  ["Анной Корсаковой", "Анна Корсакова", "maybe"],
  ["Tomaszem Wierzbickim", "Tomasz Wierzbicki", "maybe"],
  ["Александра Зимина", "Александр Зимин", "different"],
  ["Mr. Baxter", "Isabel Baxter", "different"],
  ["Mrs. Hale", "William Hale", "different"],
  ["Eliza", "Eliza (aunt of Fanny)", "maybe"],
  ["Tom Hale (the poet)", "Tom Hale (1750–1820)", "maybe"],
  ["av@calder.example", "av@calder.example.org", "different"],
])("compareNames: %s and %s", (a, b, verdict) => {
  expect(compareNames(a, b, { kind: "person" }).verdict).toBe(verdict);
});

describe("speakers", () => {
  const index = buildNameIndex(people({ a: "Anna Voss", t: "Thomas Hale", r: "Ruth Oakes", s: "Simon Rudge" }));
  const pairsIn = (text, about?) => [
    ...new Set(planPassages(text, index, about).passages.flatMap(({ pairs }) => pairs.map((pair) => pair.join("")))),
  ];

  test("the I of a turn is its speaker, and of a quotation inside it the one quoted", () => {
    const text = "I paid Ruth Oakes. I was told so. I agree. I wrote this.";
    const speakers = [
      { start: 0, end: 42, name: "Thomas Hale" },
      { start: 19, end: 33, name: "", quoted: true },
    ];
    const found = findMentions(text, index, { author: "Anna Voss", speakers });
    expect([0, 20, 35, 45].map((offset) => voicesAt(found, offset))).toEqual([["t"], [], ["t"], ["a"]]);
    expect([...nodesNear([{ start: 0, end: 18 }], [{ start: 0, end: text.length }], found)].sort()).toEqual(["r", "t"]);
    expect(pairsIn(text.slice(0, 18), { author: "Anna Voss", speakers: [{ ...speakers[0], end: 18 }] })).toEqual([
      "rt",
    ]);
  });

  test("a mailing connects none of those who get it", () => {
    const header =
      "From: Anna Voss <a@x.example>\nTo: Thomas Hale <t@x.example>; Ruth Oakes <r@x.example>\nCc: Simon Rudge <s@x.example>";
    expect(pairsIn(`${header}\n\nI wish you all a good holiday.`, { author: "Anna Voss" })).toEqual([]);
    expect(pairsIn(`${header}\n\nI paid Simon Rudge.`, { author: "Anna Voss" })).toEqual(["as"]);
  });

  test("an index connects nobody", () => {
    expect(pairsIn("INDEX\n\nAbel, Mr., 11, 17.\n\nHale, Tom, quarrels with Anna Voss, 9\n\nVoss, Anna, 3")).toEqual(
      [],
    );
  });
});
