import { appendFileSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { NewNode } from "../../src/index.ts";
import { pick, seededRandom } from "../random.ts";
import { COMMON, capitalised, list, prose, type Random, TIES, word, zipf } from "./words.ts";

const DOCUMENTS_PER_NODE = 2;
const MEMOS_PER_DOCUMENT = 5;

const COMPANIES = list("Institute, Holdings, Press, Society, Shipping Company, Foundation");

/** A memo that a document supports. */
export interface PlannedMemo {
  url: string;
  targetNodeIds: string[];
  kind: string;
  quote: string;
}

type Named = NewNode & { nodeId: string; short: string };

/** The pools of names are the same at every size, so a larger board has more namesakes. */
function makeNodes(count: number, random: Random): Named[] {
  const nodes = new Map<string, Named>();
  while (nodes.size < count) {
    const short = capitalised(word(1000 + Math.floor(random() ** 2 * 8000)));
    const given = capitalised(`${word(30 + Math.floor(random() * 400))}a`);
    const isPerson = random() < 0.85;
    const name = isPerson ? `${given} ${short}` : `${short} ${pick(COMPANIES, random)}`;
    const aliases = isPerson && random() < 0.5 ? [`${given} ${capitalised(word(40 + nodes.size))} ${short}`] : [];
    const meta = { kind: isPerson ? "person" : "organization" };
    if (!nodes.has(name))
      nodes.set(name, { nodeId: `n${nodes.size}`, name, aliases, meta, short: isPerson ? short : name });
  }
  return [...nodes.values()];
}

/** About 4,000 characters on one node, its circle and a famous node or two: full names first, then surnames. */
function makeDocument(
  subject: number,
  nodes: Named[],
  random: Random,
): { paragraphs: string[]; memos: Omit<PlannedMemo, "url">[] } {
  const cast = new Set([nodes[subject]]);
  while (cast.size <= MEMOS_PER_DOCUMENT) {
    const inCircle = (subject + 1 + Math.floor(random() * 40)) % nodes.length;
    cast.add(nodes[random() < 0.75 ? inCircle : zipf(nodes.length, random)]);
  }
  const [lead, ...others] = [...cast].filter((node) => node !== undefined);
  if (!lead) throw new Error("A document needs a subject.");
  const sentence = (): string => `${capitalised(prose(8 + Math.floor(random() * 14), random))}.`;
  const memos = others.map((other) => {
    const tie = pick(TIES, random);
    const year = 1800 + Math.floor(random() * 200);
    const quote = `In ${year} ${lead.short} ${tie} ${other.name}, ${prose(6, random)}.`;
    return { targetNodeIds: [lead.nodeId, other.nodeId], kind: `${tie} in ${year}`, quote, other };
  });
  const paragraphs = memos.flatMap(({ quote, other }) => [
    `${sentence()} ${quote} ${other.short} ${prose(12, random)}. ${sentence()}`,
    `${sentence()} ${sentence()} ${sentence()}`,
  ]);
  return {
    paragraphs: [`${lead.name} ${prose(15, random)}. ${sentence()}`, ...paragraphs],
    memos: memos.map(({ other: _, ...memo }) => memo),
  };
}

const FORMATS = {
  txt: (title: string, paragraphs: string[]): string => {
    return [title, ...paragraphs.map((paragraph) => paragraph.replace(/(.{60,}?) /g, "$1\n"))].join("\n\n");
  },
  md: (title: string, paragraphs: string[]): string => [`# ${title}`, ...paragraphs].join("\n\n"),
  html: (title: string, paragraphs: string[]): string => {
    const menu = COMMON.slice(16).map((item) => `<li><a href="/${item}">${item}</a></li>`);
    return `<!doctype html><meta charset="utf-8"><title>${title}</title><nav><ul>${menu.join("")}</ul></nav>
      <article><h1>${title}</h1><p>${paragraphs.join("</p>\n<p>")}</p></article><footer>All rights reserved.</footer>`;
  },
};

/** Writes nodes.json, documents/ and memos.jsonl into `folder`. Every name and word in them is made up. */
export function writeCorpus(folder: string, nodeCount: number): void {
  const random = seededRandom(nodeCount);
  const nodes = makeNodes(nodeCount, random);
  mkdirSync(join(folder, "documents"), { recursive: true });
  writeFileSync(join(folder, "nodes.json"), JSON.stringify(nodes.map(({ short: _, ...node }) => node)));
  for (let index = 0; index < nodeCount * DOCUMENTS_PER_NODE; index++) {
    const { paragraphs, memos } = makeDocument(index % nodeCount, nodes, random);
    const [extension, format] = pick(Object.entries(FORMATS), random);
    const path = `documents/${index}.${extension}`;
    writeFileSync(join(folder, path), format(`${nodes[index % nodeCount]?.name}: ${prose(3, random)}`, paragraphs));
    const lines = memos.map((memo) => `${JSON.stringify({ ...memo, url: `file:${path}` })}\n`);
    appendFileSync(join(folder, "memos.jsonl"), lines.join(""));
  }
}
