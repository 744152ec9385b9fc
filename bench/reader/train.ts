// npm run train:reader -- PAGES_FOLDER
import { writeFileSync } from "node:fs";
import { examplesOf } from "./examples.ts";
import { fitModel } from "./fit-model.ts";
import { listPages } from "./pages.ts";

const folder = process.argv[2];
if (!folder) {
  console.error("usage: npm run train:reader -- PAGES_FOLDER");
  process.exit(2);
}
const examples = examplesOf(listPages(folder));
const file = new URL("../../src/read/html/classifier/content.model.json", import.meta.url);
writeFileSync(file, `${JSON.stringify(fitModel(examples))}\n`);
console.log(`Trained on ${examples.length} pages. Raise READER_VERSION if the last model was released.`);
