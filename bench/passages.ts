// How much evidence each way of choosing passages keeps, and how much text it sends.
// Usage: npm run bench:passages -- DATA_FOLDER
import { type PassageOptions, selectPassages } from "../src/text/passages.ts";
import type { Span } from "../src/text/span.ts";
import { loadBooks, loadRelations } from "./data.ts";

interface Entity {
  name: string;
  aliases: string[];
  type?: string;
}

/** A text, two nodes, and the groups of paragraphs that should be kept whole. */
interface Case {
  text: string;
  paragraphs: Span[];
  nodes: Entity[];
  wanted: Span[][];
}

interface Score {
  kept: number;
  wanted: number;
  sent: number;
}

type Method = (one: Case) => Span[];

function names(paragraph: string, forms: string[]): boolean {
  const lower = paragraph.replace(/\s+/g, " ").toLowerCase();
  const isLetter = (at: number): boolean => /[\p{L}\p{N}]/u.test(lower.charAt(at));
  return forms.some((form) => {
    const wanted = form.toLowerCase();
    let at = lower.indexOf(wanted);
    while (at >= 0 && (isLetter(at - 1) || isLetter(at + wanted.length))) at = lower.indexOf(wanted, at + 1);
    return at >= 0;
  });
}

function namingBoth(formsOf: (entity: Entity) => string[]): Method {
  return ({ text, paragraphs, nodes }) => {
    const both = paragraphs.map(({ start, end }) =>
      nodes.every((node) => names(text.slice(start, end), formsOf(node))),
    );
    return paragraphs.filter((_, at) => both[at - 1] || both[at] || both[at + 1]);
  };
}

const namingEither: Method = ({ text, paragraphs, nodes }) => {
  const surnames = nodes.flatMap(({ name, type }) => (type === "PER" ? name.split(" ").slice(-1) : []));
  const forms = [...nodes.flatMap(({ name, aliases }) => [name, ...aliases]), ...surnames];
  return paragraphs.filter(({ start, end }, at) => at === 0 || names(text.slice(start, end), forms));
};

function ours(options: PassageOptions, withAliases = true): Method {
  return ({ text, nodes }) =>
    selectPassages(
      text,
      nodes.map(({ name, aliases }) => ({ name, aliases: withAliases ? aliases : [] })),
      options,
    );
}

const DEFAULT = "corkboard: evidence (default)";
const TRIVIAL = "baseline: either, and first paragraph";
const METHODS: Record<string, Method> = {
  "baseline: both main names, window 1": namingBoth(({ name }) => [name]),
  "baseline: both, with aliases, window 1": namingBoth(({ name, aliases }) => [name, ...aliases]),
  [TRIVIAL]: namingEither,
  "corkboard: paragraphs_with_both": ours({ strategy: "paragraphs_with_both" }),
  "corkboard: evidence, given no aliases": ours({}, false),
  [DEFAULT]: ours({}),
};

function relationCases(folder: string): Case[] {
  return loadRelations(folder).flatMap(({ sentences, entities, relations }) => {
    const text = sentences.join("\n\n");
    const paragraphs = paragraphsOf(text);
    return relations
      .filter(({ evidence }) => evidence.length > 0)
      .map(({ head, tail, evidence }) => ({
        text,
        paragraphs,
        nodes: [head, tail].flatMap((at) => entities[at] ?? []),
        wanted: [evidence.flatMap((at) => paragraphs[at] ?? [])],
      }));
  });
}

function bookCases(folder: string): Case[] {
  const nodes = [
    { name: "Percy Bysshe Shelley", aliases: ["Shelley", "P. B. Shelley", "Percy Shelley"] },
    { name: "Lord Byron", aliases: ["Byron", "George Gordon Byron"] },
  ];
  return loadBooks(folder).map(({ text }) => {
    const paragraphs = paragraphsOf(text);
    const both = paragraphs.filter(({ start, end }) =>
      ["Shelley", "Byron"].every((n) => names(text.slice(start, end), [n])),
    );
    return { text, paragraphs, nodes, wanted: both.map((paragraph) => [paragraph]) };
  });
}

/** Runs of lines between blank lines. */
function paragraphsOf(text: string): Span[] {
  return [...text.matchAll(/\S.*(?:\r?\n[^\S\r\n]*\S.*)*/g)].map(({ 0: run, index }) => ({
    start: index,
    end: index + run.trimEnd().length,
  }));
}

function score(cases: Case[], method: Method): Score {
  let [kept, wanted, sent, total] = [0, 0, 0, 0];
  for (const one of cases) {
    const spans = method(one);
    const covered = (paragraph: Span): number =>
      spans.reduce(
        (sum, { start, end }) => sum + Math.max(0, Math.min(end, paragraph.end) - Math.max(start, paragraph.start)),
        0,
      );
    wanted += one.wanted.length;
    kept += one.wanted.filter((group) => group.every((part) => covered(part) === part.end - part.start)).length;
    for (const paragraph of one.paragraphs) {
      sent += covered(paragraph);
      total += paragraph.end - paragraph.start;
    }
  }
  return { kept, wanted, sent: sent / total };
}

function percent(share: number): string {
  return `${(100 * share).toFixed(1)}%`.padStart(7);
}

/** Prints one table, and says whether the default meets its target. */
function report(heading: string, cases: Case[], leastKept: number, mostSent: number): boolean {
  console.log(`\n${heading}\n${"".padEnd(40)}${"kept".padStart(23)}${"sent".padStart(7)}`);
  let met = false;
  let trivial: Score | undefined;
  let comparison = "";
  for (const [name, method] of Object.entries(METHODS)) {
    const { kept, wanted, sent } = score(cases, method);
    console.log(`${name.padEnd(40)}${`${kept} of ${wanted}`.padStart(16)}${percent(kept / wanted)}${percent(sent)}`);
    if (name === TRIVIAL) trivial = { kept, wanted, sent };
    if (name !== DEFAULT || !trivial) continue;
    met = kept / wanted >= leastKept && sent <= mostSent;
    comparison = `keeps ${kept - trivial.kept} more, and sends ${(sent / trivial.sent).toFixed(2)} times the text`;
  }
  console.log(`beside "either, and first paragraph", the default ${comparison}`);
  console.log(
    `target: keep ${percent(leastKept).trim()}, send at most ${percent(mostSent).trim()}: ${met ? "met" : "MISSED"}`,
  );
  return met;
}

const folder = process.argv[2];
if (folder) {
  const met = [
    report(
      "Relations that keep all their evidence, with their two entities as nodes",
      relationCases(folder),
      0.965,
      0.5,
    ),
    report('Paragraphs of the books with both "Shelley" and "Byron" that are kept whole', bookCases(folder), 1, 0.2),
  ];
  console.log("\nThe rules were tuned on these texts.");
  process.exitCode = met.every(Boolean) ? 0 : 1;
} else {
  console.error("Usage: npm run bench:passages -- DATA_FOLDER (the folder that holds relations/ and documents/)");
  process.exitCode = 2;
}
