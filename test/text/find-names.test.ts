import { statSync } from "node:fs";
import * as fc from "fast-check";
import { expect, it } from "vitest";
import { packagePath } from "../../src/config/package.ts";
import { findNames } from "../../src/text/find-names.ts";
import { probabilitiesOf } from "../../src/text/tagger/phrases.ts";

async function namesIn(text, nodes?) {
  return (await findNames(text, nodes)).map(({ start, end, kind }) => `${text.slice(start, end)}: ${kind}`);
}

const REPORT =
  "In 1998 Helen Okafor left the Bank of Scotland and moved to Lisbon. There she met Dr. Vasquez, who had founded Norland Shipping Ltd. with a loan from her brother. Okafor said on Tuesday that she knew nothing of it.";

it("finds people and organizations, and leaves out places and dates", async () => {
  expect(await namesIn(REPORT)).toEqual([
    "Helen Okafor: person",
    "Bank of Scotland: organization",
    "Dr. Vasquez: person",
    "Norland Shipping Ltd.: organization",
    "Okafor: person",
  ]);
});

it("finds the same names in hard-wrapped text, with either line ending", async () => {
  const flat = (names) => names.map((name) => name.replace(/\s+/g, " "));
  for (const ending of ["\n", "\r\n"]) {
    for (const width of [60, 66, 72, 78]) {
      const wrapped = REPORT.replace(new RegExp(`(.{1,${width}})(?: |$)`, "g"), `$1${ending}`);
      expect(flat(await namesIn(wrapped))).toEqual(await namesIn(REPORT));
    }
  }
});

it("does not run a name over the end of a short line", async () => {
  expect(await namesIn("The letter was signed by:\nHelen Okafor\nPeter Lindqvist\nand sent the same day.")).toEqual([
    "Helen Okafor: person",
    "Peter Lindqvist: person",
  ]);
});

it("takes a word for a name where the rest of the text shows it to be one", async () => {
  const vague = "Nothing came of Marsh.";
  expect(await namesIn(`The lawyer Edward Marsh said that he would pay. ${vague}`)).toContain("Marsh: person");
});

it("gives nodes their mentions, and says where a name could be either of two", async () => {
  const nodes = [
    { nodeId: "ann", name: "Ann Alder", kind: "person" },
    { nodeId: "amy", name: "Amy Alder", aliases: [], meta: { kind: "person" } },
  ];
  const found = await findNames("Ann Alder and Amy Alder wrote to Peter Lindqvist. Alder had no reply.", nodes);
  expect(found).toEqual([
    { start: 0, end: 9, kind: "person", nodeIds: ["ann"], open: false },
    { start: 14, end: 23, kind: "person", nodeIds: ["amy"], open: false },
    { start: 33, end: 48, kind: "person", nodeIds: [], open: false },
    { start: 50, end: 55, kind: "person", nodeIds: ["amy", "ann"], open: true },
  ]);
});

it.each([
  "Der Vorstand der Firma hat am Montag in der Sitzung beschlossen, dass Herr Krause die Leitung übernimmt.",
  "Le Conseil a nommé Marie Dubois à la tête de la Banque, après le départ de son prédécesseur.",
  "El Gobierno anunció ayer que Carlos Ortega no va a presidir la Comisión de Energía.",
  "De Raad van Bestuur heeft Pieter Bakker in mei benoemd, want hij is de beste.",
  "Prezes Zarządu Jan Kowalski podpisał umowę z Ministerstwem Finansów.",
  "Совет директоров Siemens назначил Ивана Петрова главой компании.",
  "山田太郎は東京で Sony Music の社長に会った。",
])("proposes no strangers in another language: %s", async (text) => {
  expect(await findNames(text)).toEqual([]);
  expect(await namesIn(`${REPORT}\n\n${text} ${text}`)).toEqual(await namesIn(REPORT));
});

it("refuses what is not a text or a list of nodes", async () => {
  await expect(findNames(undefined)).rejects.toMatchObject({ code: "invalid_input" });
  await expect(findNames("x", [{ name: "Ann" }])).rejects.toMatchObject({ code: "invalid_input" });
});

it("gives ordered spans that never overlap, whatever the text", async () => {
  const piece = fc.oneof(
    fc.constantFrom("Ann Alder", "Mr.", "of the", "said", "Acme Inc.", "\n", "’s"),
    fc.string({ unit: "binary" }),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(piece, { maxLength: 40 }), async (pieces) => {
      const text = pieces.join(" ");
      const edges = (await findNames(text, [{ nodeId: "a", name: "Ann Alder" }])).flatMap((it) => [it.start, it.end]);
      expect([0, ...edges, text.length]).toEqual([0, ...edges, text.length].toSorted((a, b) => a - b));
    }),
    { seed: 1, numRuns: 100 },
  );
});

it("shares probability between overlapping readings", () => {
  // The readings weigh 1 (no name), 2 and 2 (either word), 4 (both words) and 2 (the two as one name).
  const phrases = [
    { from: 0, to: 0 },
    { from: 0, to: 1 },
    { from: 1, to: 1 },
  ];
  const shares = [...probabilitiesOf(phrases, new Float32Array(6))].map((share) => Math.round(share * 11));
  expect(shares).toEqual([3, 3, 1, 1, 3, 3]);
});

it("ships a model of under 3 MB", () => {
  const sizeOf = (name) => statSync(packagePath(`src/text/tagger/${name}.model.json`)).size;
  expect(sizeOf("vocabulary") + sizeOf("weights")).toBeLessThan(3_000_000);
});
