import { appendFileSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pick, seededRandom } from "../random.ts";
import { drawCast, makePeople, type Person } from "./people.ts";
import { capitalised, prose, type Random, zipf } from "./words.ts";

/**
 * Notes have a skewed spread of names. In `pair`, the same two people are also in every note. `similar` has no
 * documents, only names that are much alike: half are nodes, and half candidates.
 */
export const COLLECTIONS = ["notes", "pair", "mail", "similar"] as const;
export type Collection = (typeof COLLECTIONS)[number];

const SIMILAR_SURNAMES = 150;
const DOCUMENTS_PER_PERSON = 5;
const FILES_PER_FOLDER = 1000;
const DAY_MS = 86_400_000;
const KINDS = Object.entries({ met: "met", paid: "paid", worked_for: "worked for", friend_of: "was a friend of" });

/** A line of claims.jsonl: a memo that a note supports. */
export interface PlannedClaim {
  url: string;
  targetNodeIds: string[];
  meta: Record<string, string>;
  quote: string;
}

const sentence = (random: Random): string => `${capitalised(prose(8 + Math.floor(random() * 10), random))}.`;

function writeDocument(folder: string, index: number, extension: string, text: string): string {
  const parent = `documents/${Math.floor(index / FILES_PER_FOLDER)}`;
  if (index % FILES_PER_FOLDER === 0) mkdirSync(join(folder, parent), { recursive: true });
  writeFileSync(join(folder, parent, `${index}.${extension}`), text);
  return `file:${parent}/${index}.${extension}`;
}

/** Every second person is a node. The others are left for `extract` to find. */
function writeNotes(folder: string, count: number, people: Person[], pair: Person[], random: Random): void {
  const nodes = people.filter((_, index) => index % 2 === 0);
  const strangers = people.filter((_, index) => index % 2 === 1);
  const records = nodes.map(({ nodeId, name }) => ({ nodeId, name, meta: { kind: "person" } }));
  writeFileSync(join(folder, "nodes.json"), JSON.stringify(records));
  for (let index = 0; index < count; index++) {
    const claims = [drawCast(nodes, 2, random), ...(pair.length > 0 ? [pair] : [])].map((targets) => {
      const [kind, verb] = targets === pair ? ["worked_for", "worked for"] : pick(KINDS, random);
      const date = String(1950 + Math.floor(random() * 70));
      const quote = `In ${date} ${targets[0]?.name} ${verb} ${targets[1]?.name}, ${prose(6, random)}.`;
      return { targetNodeIds: targets.map(({ nodeId }) => nodeId), meta: { kind, date }, quote };
    });
    const [stranger] = drawCast(strangers, 1, random) as [Person];
    const written = random() < 0.85 ? stranger.name : `${stranger.forename[0]}. ${stranger.surname}`;
    const aside = `The letter was signed by ${written}, who said ${prose(6, random)}. Later ${stranger.surname} refused.`;
    const paragraphs = [...claims.map(({ quote }) => `${sentence(random)} ${quote}`), `${aside} ${sentence(random)}`];
    const url = writeDocument(folder, index, "txt", paragraphs.join("\n\n"));
    appendFileSync(
      join(folder, "claims.jsonl"),
      claims.map((claim) => `${JSON.stringify({ ...claim, url })}\n`).join(""),
    );
  }
}

/** Each reply quotes the message before it. One thread has a twentieth of all messages; the others have up to 30. */
function writeMail(folder: string, count: number, people: Person[], random: Random): void {
  const header = ({ name, address }: Person): string => `"${name}" <${address}>`;
  for (let index = 0; index < count; ) {
    const length = index === 0 ? count / 20 : 1 + zipf(30, random);
    const cast = drawCast(people, 2 + zipf(3, random), random);
    const subject = capitalised(prose(4, random));
    const start = Date.UTC(2000, 0) + Math.floor(random() * 2000) * DAY_MS;
    let quoted = "";
    for (let turn = 0; turn < length && index < count; turn++, index++) {
      const from = cast[turn % cast.length] as Person;
      const [to, ...copied] = cast.filter((person) => person !== from) as [Person, ...Person[]];
      const date = new Date(start + (turn * DAY_MS) / 3).toUTCString();
      const named =
        random() < 0.3 ? ` I spoke to ${drawCast(people, 1, random)[0]?.name} about ${prose(4, random)}.` : "";
      const body = `${sentence(random)}${named} ${sentence(random)}`;
      const lines = [
        `Message-ID: <${index}@mail.example>`,
        ...(turn > 0 ? [`In-Reply-To: <${index - 1}@mail.example>`] : []),
        `Date: ${date}`,
        `From: ${header(from)}`,
        `To: ${header(to)}`,
        ...(copied.length > 0 ? [`Cc: ${copied.map(header).join(", ")}`] : []),
        `Subject: ${turn > 0 ? "Re: " : ""}${subject}`,
        "Content-Type: text/plain; charset=utf-8",
        `\n${to.forename},\n\n${body}\n\n${from.forename}\n${quoted}`,
      ];
      writeDocument(folder, index, "eml", lines.join("\n"));
      quoted = `\nOn ${date}, ${from.name} wrote:\n> ${body}\n`;
    }
  }
}

function writeSimilarNames(folder: string, count: number, random: Random): void {
  const people = makePeople(count, random, SIMILAR_SURNAMES).map(({ nodeId, name }) => ({ nodeId, name }));
  const half = (parity: number): typeof people => people.filter((_, index) => index % 2 === parity);
  writeFileSync(
    join(folder, "nodes.json"),
    JSON.stringify(half(0).map((node) => ({ ...node, meta: { kind: "person" } }))),
  );
  writeFileSync(join(folder, "candidates.json"), JSON.stringify(half(1).map(({ name }) => ({ name, kind: "person" }))));
}

/** Writes documents/ into `folder`, and for notes also nodes.json and claims.jsonl. Everyone in them is made up. */
export function writeCollection(folder: string, collection: Collection, count: number): void {
  const random = seededRandom(count);
  const people = makePeople(Math.ceil(count / DOCUMENTS_PER_PERSON), random);
  mkdirSync(folder, { recursive: true });
  if (collection === "mail") writeMail(folder, count, people, random);
  else if (collection === "similar") writeSimilarNames(folder, count, random);
  else writeNotes(folder, count, people, collection === "pair" ? ([people[0], people[2]] as Person[]) : [], random);
}
