// npm run bench:entities -- ENTITIES_FOLDER [--python PATH] [--bert-cache FILE]
// Finds names beside compromise and BERT, and links them. BERT needs a Python with torch and transformers.
import { statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { findNames } from "../src/text/find-names.ts";
import { type Tagger, taggerFrom } from "../src/text/tagger/tagger.ts";
import stored from "../src/text/tagger/vocabulary.model.json" with { type: "json" };
import { vocabularyFrom } from "../src/text/tagger/vocabulary.ts";
import { readWeights, writeWeights } from "../src/text/tagger/weights.ts";
import { exampleOf } from "./entities/examples.ts";
import { scoreFinding } from "./entities/finding.ts";
import { fitWeights } from "./entities/fit.ts";
import { scoreLinking } from "./entities/linking.ts";
import { byBert, byCompromise, type Run, timed } from "./entities/peers.ts";
import { type LabelledText, loadSet, pathOf, TRAINING_SETS } from "./entities/sets.ts";

const FOLDS = 5;
const FINDING = [
  ["wikigold", "person"],
  ["wikigold", "organization"],
  ["web", "person"],
  ["web", "organization"],
  ["litbank", "person"],
] as const;
const LINKING = [
  ["litbank", "person"],
  ["russian", "person"],
  ["russian", "organization"],
] as const;

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: {
    python: { type: "string", default: "python3" },
    "bert-cache": { type: "string", default: join(tmpdir(), "corkboard-bert.jsonl") },
  },
});
const [folder] = positionals;
if (!folder) {
  console.error("usage: npm run bench:entities -- ENTITIES_FOLDER [--python PATH] [--bert-cache FILE]");
  process.exit(2);
}
const percent = (share: number): number => Number((100 * share).toFixed(1));

/** Tags each text with a model that was trained without it, stored as the shipped one is, and given a cold cache. */
function crossValidated(all: LabelledText[], scored: LabelledText[]): Run {
  const vocabulary = vocabularyFrom(stored);
  const examples = all.map((text) => exampleOf(text, vocabulary));
  const cold = vocabularyFrom(stored);
  const taggers = Array.from({ length: FOLDS }, (_, fold) => {
    return taggerFrom(cold, readWeights(writeWeights(fitWeights(examples.filter((_, at) => at % FOLDS !== fold)))));
  });
  const taggerOf = new Map(all.map((text, at) => [text, taggers[at % FOLDS] as Tagger]));
  return timed(scored, (each) => taggerOf.get(each)?.(each.text) ?? []);
}

const all = TRAINING_SETS.flatMap((set) => loadSet(folder, set));
const sets: string[] = [...new Set(FINDING.map(([set]) => set))];
const scored = all.filter(({ set }) => sets.includes(set));
const runs: Record<string, Run> = { corkboard: crossValidated(all, scored), compromise: byCompromise(scored) };
try {
  const paths = sets.map((set) => pathOf(folder, set));
  runs["bert-base-NER"] = byBert(scored, paths, values.python, values["bert-cache"]);
} catch (error) {
  console.log(`BERT is left out: ${String(error).trim().split("\n").at(-1)}. Pass --python.`);
}

const characters = scored.reduce((sum, { text }) => sum + text.length, 0);
const row = ({ found, seconds }: Run): Record<string, number> => {
  const scores = FINDING.map(([set, kind]) => {
    const texts = scored.filter((text) => text.set === set);
    return [`${set} ${kind}`, percent(scoreFinding(texts, kind, found).f1)];
  });
  return { ...Object.fromEntries(scores), "characters a CPU second": Math.round(characters / seconds) };
};
console.log(`Finding: F1 of exact spans. corkboard is cross-validated by text, in ${FOLDS} folds.`);
console.table(Object.fromEntries(Object.entries(runs).map(([name, run]) => [name, row(run)])));
const sizeOf = (name: string): number =>
  statSync(new URL(`../src/text/tagger/${name}.model.json`, import.meta.url)).size;
console.log(`The shipped model is ${((sizeOf("vocabulary") + sizeOf("weights")) / 1e6).toFixed(2)} MB.`);

const linking: Record<string, Record<string, number>> = {};
for (const [set, kind] of LINKING) {
  const { mentions, linked, strangers } = await scoreLinking(loadSet(folder, set), kind, findNames);
  linking[`${set} ${kind}`] = { mentions, "linked %": percent(linked), "strangers taken %": percent(strangers) };
}
console.log("Linking, which uses no trained model:");
console.table(linking);
