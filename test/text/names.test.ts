import * as fc from "fast-check";
import { expect, it } from "vitest";
import { compareNames } from "../../src/index.ts";
import { blockingKeys, partnerKey } from "../../src/text/names/blocking.ts";

const rows = (table: string) =>
  table
    .trim()
    .split("\n")
    .map((line) => line.trim().split(" | "));

const PEOPLE = rows(`
  same | Shelley, Percy Bysshe | Percy B. Shelley | "B" is the initial of "Bysshe"
  same | J. Robert Oppenheimer | Julius Robert Oppenheimer | initial
  same | Dr. John Polidori, M.D. | JOHN POLIDORI | the same name
  same | Germaine de Staël | Stael, Germaine de | the same name
  same | Sean O'Brien | Sean O’Brien | the same name
  same | Maria de la Cruz | Maria Delacruz | the same name
  same | Анна Ахматова | Anna Akhmatova | script
  same | Edwin "Buzz" Aldrin | Buzz Aldrin | nickname
  same | Martin Luther King, Jr. | King, Martin Luther, Jr | the same name
  maybe | Bill Godwin | William Godwin | familiar form
  maybe | Wiliam Godwin | Bill Godwin | familiar form
  maybe | W. Godwin | William Godwin | initial
  maybe | Shelley P. B. | Percy Bysshe Shelley | surname first
  maybe | William Godwin Jr. | William Godwin | parent and child
  maybe | Mary Shelley | Mary Wollstonecraft Shelley | middle name
  maybe | Mrs. Percy Shelley | Percy Shelley | husband
  maybe | Shelley | Mary Shelley | only a surname
  maybe | Ursula von der Leyen | Ursula Leyen | particles
  maybe | Gabriel García Márquez | Gabriel Garcia | lacks "Marquez"
  maybe | Abe Shinzo | Shinzo Abe | another order
  maybe | Yusuf Demir | Youssef Demir | two spellings
  maybe | Abdul Rahman Yasin | Abdurrahman Yassin | two spellings
  maybe | Mao Zedong | Mao Tse-tung | two spellings
  maybe | Mikhail Gorbachev | Michail Gorbatschow | two spellings
  maybe | Mahmoud Abbas | محمود عباس | two spellings
  maybe | 张伟 | 章伟 | romanised alike
  maybe | Deng Xiaoping | Teng Hsiao-p'ing | two spellings
  maybe | Lee Myung-bak | Yi Myeong-bak | two spellings
  maybe | Park Chung-hee | Bak Jeong-hui | two spellings
  maybe | Gamal Nasser | Jamal Nasir | two spellings
  maybe | Nur al-Din Zangi | Noureddine Zengi | two spellings
  maybe | Nikita Khrushchev | Nikita Chruschtschow | two spellings
  maybe | Taras Hryhorovych Shevchenko | Тарас Григорьевич Шевченко | two spellings
  maybe | Oliver Cromwell | 0liver Cromwel1 | two spellings
  maybe | Smith John A | John Andrew Smith | another order
  maybe | Mary Shelley, née Godwin | Mary Godwin | two names
  maybe | Eric Blair (aka George Orwell) | George Orwell | two names
  maybe | Peter Hall | Peter Wall | one letter apart
  maybe | James Wilson | James Watson | two letters apart
  different | Khalid bin Sultan | Sultan bin Khalid | differ
  different | Ivan Ivanovich Petrov | Ivan Sergeyevich Petrov | middle names
  different | John Tim Smith | John Tom Smith | middle names
  different | Bush George H | George Walker Bush | surnames
  different | David Steel Jr. | David Steel Sr. | generations
  different | Mary House | Mark House | given names
  different | William Godwin Jr. | William Godwin Sr. | generations
  different | Henry Ford II | Henry Ford III | generations
  different | John Quincy Adams | John Couch Adams | middle names
  different | George W. Bush | George H. Bush | middle names
  different | Mr. Shelley | Mrs. Shelley | a woman's
  different | Mary Shelley | Percy Shelley | given names
  different | Mary Lamb | Mark Lamb | given names
  different | Mario Rossi | Maria Rossi | given names
  different | Daniel Smith | Danielle Smith | given names
  different | Kim Jong Un | Kim Jong Il | differ
  different | John Keats | John Clare | surnames`);

const ORGANIZATIONS = rows(`
  same | Procter & Gamble Co. | The Procter and Gamble Company | legal form
  same | Siemens Aktiengesellschaft | Siemens A.G. | legal form
  same | ПАО «Газпром» | Gazprom | legal form
  same | First National Bank | 1st Natl Bank | abbreviations
  same | World Health Organization (WHO) | World Health Organisation | the same name
  same | Acme Ltd (in liquidation) | Acme Limited | legal form
  maybe | NASA | National Aeronautics and Space Administration | acronym
  maybe | U.S. Steel | United States Steel Corporation | acronym
  maybe | Acme GmbH | Acme Ltd | sister companies
  maybe | Toyota | Toyota Motor Corporation | parent company
  maybe | Acme Constr. Ltd | Acme Construction Limited | two spellings
  maybe | Oxford University | University of Oxford | another order
  maybe | Acme Fund II LP | Acme Fund III LP | siblings
  same | Acme Korlátolt Felelősségű Társaság | Acme Kft. | legal form
  same | Acme Handelsgesellschaft mbH | Acme Handels GmbH | the same name
  same | Obschestvo s ogranichennoi otvetstvennostiu Romashka | Romashka LLC | legal form
  maybe | Grupo Bimbo S.A.B. de C.V. | Bimbo Group | mean the same
  maybe | Sberbank of Russia | Сбербанк России | one place
  maybe | Massachusetts Institute of Technology | Mass. Inst. of Tech. | two spellings
  maybe | Contoso (UK) Limited | Contoso Limited | subsidiary
  maybe | HSBC Bank plc | HSBC Bank plc, London Branch | branch
  maybe | Acme Equity Fund | Acme Equity Fund Class A | siblings
  maybe | Acme Trust 2007-1 | Acme Trust 2007-2 | siblings
  maybe | Nova Chemicals Ltd | Kova Chemicals Ltd | one letter apart
  different | Acme (Canada) Ltd | Acme (Singapore) Ltd | only one has
  different | First National Bank | Second National Bank | number
  different | School No. 12 | School No. 57 | number
  different | Northwind Shipping Ltd | Southwind Shipping Ltd | only one has
  different | SNC Lavalin Ltd | Lavalin Ltd | "snc"
  different | Siemens AG | Siemens Energy AG | "energy"
  different | Bank of China | Bank of Ghana | only one has
  different | ABC Ltd | ABD Ltd | no word`);

const CASES = [...PEOPLE.map((row) => ["person", ...row]), ...ORGANIZATIONS.map((row) => ["organization", ...row])];

it.each(CASES)("%s, %s: %s | %s", (kind, verdict, a, b, reason) => {
  expect(compareNames(a, b, { kind })).toMatchObject({ verdict, reason: expect.stringContaining(reason) });
  expect(compareNames(a, b).verdict, "with no kind").toBe(verdict);
});

it("reads a kind that it does not know by the name's own words", () => {
  expect(compareNames("Shelley, Percy B.", "Percy Bysshe Shelley", { kind: "poet" }).verdict).toBe("same");
  expect(compareNames("John Murray Ltd", "John Murray Limited", { kind: "publisher" }).verdict).toBe("same");
});

it("gives matching names a key in common, but for near misses and a few that change in several ways", () => {
  const apart = CASES.filter(([kind, , a, b]) => {
    const theirs = blockingKeys(b, kind);
    return (
      compareNames(a, b, { kind }).score > 0.5 && !blockingKeys(a, kind).some((key) => theirs.includes(partnerKey(key)))
    );
  });
  expect(apart.map(([, , a]) => a)).toEqual([
    "Abdul Rahman Yasin",
    "Mahmoud Abbas",
    "Park Chung-hee",
    "Oliver Cromwell",
    "U.S. Steel",
    "Contoso (UK) Limited",
    "HSBC Bank plc",
  ]);
});

it("answers odd input, and refuses what is not text", () => {
  for (const odd of [
    "",
    "  ",
    "...",
    "\0",
    "\ud800",
    "🙂",
    "Jr.",
    "Dr.",
    ", ,",
    "()",
    "constructor",
    "a ".repeat(1e6),
    `Mary ${"an".repeat(200)}xx`,
  ]) {
    for (const kind of [undefined, "person", "organization"]) {
      expect(compareNames(odd, "Mary Shelley", { kind }).verdict).toBe("different");
    }
  }
  expect(compareNames("", "").verdict).toBe("different");
  expect(() => compareNames(undefined, "Mary")).toThrow(expect.objectContaining({ code: "invalid_input" }));
});

const word = fc.constantFrom(...new Set(CASES.flatMap(([, , a, b]) => `${a} ${b}`.split(" "))));
const name = fc.oneof(
  { weight: 4, arbitrary: fc.array(word, { minLength: 1, maxLength: 5 }).map((words) => words.join(" ")) },
  { weight: 1, arbitrary: fc.string({ unit: "binary" }) },
);
const kind = fc.constantFrom(undefined, "person", "organization");

it("gives one answer either way round, with a reason and a score that fits the verdict", async () => {
  const property = fc.property(name, name, name, kind, (shared, x, y, kind) => {
    for (const [a, b] of [
      [x, y],
      [`${x} ${shared}`, `${y} ${shared}`],
      [shared, `${shared} ${y}`],
    ]) {
      const { verdict, score, reason } = compareNames(a, b, { kind });
      expect(compareNames(b, a, { kind })).toEqual({ verdict, score, reason });
      expect(verdict).toBe(score >= 0.9 ? "same" : score >= 0.5 ? "maybe" : "different");
      expect(score >= 0 && score <= 1 && reason.length > 0).toBe(true);
      expect(blockingKeys(a, kind).length).toBeGreaterThan(0);
    }
  });
  await fc.assert(property, { numRuns: 300 });
});

it("sees through letter case, spacing and Unicode form", async () => {
  const property = fc.property(fc.array(word, { minLength: 1, maxLength: 4 }), kind, (words, kind) => {
    const saved = ` ${words.join("\u00a0 ").toUpperCase().normalize("NFD")}\n`;
    expect(compareNames(words.join(" "), saved, { kind }).verdict).toBe("same");
  });
  await fc.assert(property);
});
