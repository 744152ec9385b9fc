// How often the quality gate turns away a real page. Usage: node bench/gate.ts PAGES_FOLDER
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { readPage } from "../src/read/read-page.ts";
import { markupOf, mayNeedScripts, problemOfContent } from "../src/scrape/gate/gate.ts";
import { oneLine } from "../src/text/printable.ts";
import { isWebUrl } from "../src/text/url.ts";

const [folder] = process.argv.slice(2);
if (!folder)
  throw new Error("Give the folder of saved pages: SET/ID.html.gz, and SET/truth.json with each page's url.");

const rows = [];
for (const { name: set } of readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isDirectory())) {
  const truth: Record<string, { url?: string }> = JSON.parse(readFileSync(join(folder, set, "truth.json"), "utf8"));
  const row = { set, pages: 0, turnedAway: 0, alsoRendered: 0 };
  for (const [id, { url: given = "" }] of Object.entries(truth)) {
    const url = isWebUrl(given) ? given : "https://example.org/page";
    const bytes = gunzipSync(readFileSync(join(folder, set, `${id}.html.gz`)));
    const { title, text } = await readPage(bytes, { url, contentType: "text/html" });
    const sample = { askedUrl: url, url, status: 200, headers: new Headers(), html: markupOf(bytes), title, text };
    const problem = problemOfContent(sample);
    row.pages++;
    if (problem) console.log(`${set}/${id}: ${problem.reason} (${text.length} characters) ${oneLine(text, 160)}`);
    if (problem) row.turnedAway++;
    else if (mayNeedScripts(sample)) row.alsoRendered++;
  }
  rows.push(row);
}
console.table(rows);
