// Prints the text of each scan as JSON. Usage: node read-scans.ts corkboard|built-in|system FILE…
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { gunzipSync } from "node:zlib";
import { loadWasm, type TesseractApi } from "../../src/ocr/wasm.ts";

const [reader, ...paths] = process.argv.slice(2);

async function withCorkboard(): Promise<string[]> {
  const { readPageOffThread } = await import("../../src/import/documents/read-off-thread.ts");
  return Promise.all(paths.map(async (path) => (await readPageOffThread(readFileSync(path))).text));
}

/** The calls that tesseract.js makes, with no worker around them. */
async function withBuiltIn(): Promise<string[]> {
  const { core } = await loadWasm();
  const data = createRequire(import.meta.url).resolve("@tesseract.js-data/eng/4.0.0_best_int/eng.traineddata.gz");
  core.FS.writeFile("/eng.traineddata", gunzipSync(readFileSync(data)));
  const api = new core.TessBaseAPI() as TesseractApi & { GetUTF8Text(): string };
  api.Init("/", "eng", 1);
  api.SetVariable("tessedit_pageseg_mode", "3");
  return paths.map((path) => {
    core.FS.writeFile("/input", readFileSync(path));
    api.SetImageFile(1, 0);
    api.Recognize(null);
    return api.GetUTF8Text();
  });
}

function withSystem(): string[] {
  const env = { ...process.env, OMP_THREAD_LIMIT: "1" };
  return paths.map((path) => execFileSync("tesseract", [path, "stdout"], { env, encoding: "utf8", stdio: "pipe" }));
}

console.log(
  JSON.stringify(await (reader === "corkboard" ? withCorkboard() : reader === "system" ? withSystem() : withBuiltIn())),
);
