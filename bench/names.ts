// Usage: npm run bench:names -- FOLDER, where FOLDER/pairs.jsonl holds { a, b, same, kind, source } a line.
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { z } from "zod";
import { foldName } from "../src/text/fold.ts";
import { blockingKeys, isSurnameEndKey, likeSurnameTest, partnerKey } from "../src/text/names/blocking.ts";
import { compareNames } from "../src/text/names/compare.ts";

const Pair = z.object({ a: z.string(), b: z.string(), same: z.boolean(), kind: z.string(), source: z.string() });
type Pair = z.infer<typeof Pair>;

function ends(name: string): string {
  const words = foldName(name).match(/[\p{L}\p{N}]+/gu) ?? [];
  return `${words[0]} ${words.at(-1)}`;
}

function shareAKey({ a, b, kind }: Pair): boolean {
  const [ours, theirs] = [blockingKeys(a, kind), blockingKeys(b, kind)];
  const areAlike = likeSurnameTest(ours)(theirs);
  return ours.some((key) => theirs.includes(partnerKey(key)) && (areAlike || !isSurnameEndKey(key)));
}

const METHODS: Record<string, (pair: Pair) => boolean> = {
  "baseline: exact": ({ a, b }) => foldName(a) === foldName(b),
  "baseline: first + last": ({ a, b }) => ends(a) === ends(b),
  same: ({ a, b, kind }) => compareNames(a, b, { kind }).verdict === "same",
  "same or maybe": ({ a, b, kind }) => compareNames(a, b, { kind }).verdict !== "different",
  "same or maybe, kind not given": ({ a, b }) => compareNames(a, b).verdict !== "different",
  "same or maybe, found by blocking": (pair) =>
    shareAKey(pair) && compareNames(pair.a, pair.b, pair).verdict !== "different",
};

function scoresOf(pairs: Pair[], says: (pair: Pair) => boolean): string {
  const said = pairs.filter(says);
  const right = said.filter(({ same }) => same).length;
  const wanted = pairs.filter(({ same }) => same).length;
  const percent = (part: number, whole: number): string => `${((100 * part) / (whole || 1)).toFixed(1)}%`;
  const f1 = ((2 * right) / (said.length + wanted || 1)).toFixed(3);
  return `${percent(right, said.length)} (${right} of ${said.length}) | ${percent(right, wanted)} | ${f1}`;
}

const [folder] = process.argv.slice(2);
if (!folder) {
  console.error("Usage: npm run bench:names -- FOLDER (which holds pairs.jsonl)");
  process.exit(2);
}
const lines = readFileSync(join(resolve(folder), "pairs.jsonl"), "utf8").split("\n");
const pairs = lines.filter((line) => line.trim()).map((line) => Pair.parse(JSON.parse(line)));
const sources = [...new Set(pairs.map(({ source }) => source))].sort();
const groups: [string, Pair[]][] = [
  ...sources.map((name): [string, Pair[]] => [name, pairs.filter(({ source }) => source === name)]),
  ["all but congress", pairs.filter(({ source }) => source !== "congress")],
];

console.log("| source | pairs | method | precision | recall | F1 |\n|---|--:|---|--:|--:|--:|");
for (const [name, group] of groups) {
  for (const [method, says] of Object.entries(METHODS)) {
    console.log(`| ${name} | ${group.length} | ${method} | ${scoresOf(group, says)} |`);
  }
}
