// npm run train:tagger -- ENTITIES_FOLDER
import { writeFileSync } from "node:fs";
import vocabulary from "../../src/text/tagger/vocabulary.model.json" with { type: "json" };
import { vocabularyFrom } from "../../src/text/tagger/vocabulary.ts";
import { writeWeights } from "../../src/text/tagger/weights.ts";
import { exampleOf } from "./examples.ts";
import { fitWeights } from "./fit.ts";
import { loadSet, TRAINING_SETS } from "./sets.ts";

const folder = process.argv[2];
if (!folder) {
  console.error("usage: npm run train:tagger -- ENTITIES_FOLDER");
  process.exit(2);
}
const words = vocabularyFrom(vocabulary);
const examples = TRAINING_SETS.flatMap((set) => loadSet(folder, set)).map((text) => exampleOf(text, words));
const file = new URL("../../src/text/tagger/weights.model.json", import.meta.url);
writeFileSync(file, `${JSON.stringify({ weights: writeWeights(fitWeights(examples)) })}\n`);
console.log(`Trained on ${examples.length} texts.`);
