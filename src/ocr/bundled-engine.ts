import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import type { Engine } from "./engine.ts";
import { pnmOf } from "./raster.ts";
import { loadWasm, type TesseractApi, type Wasm } from "./wasm.ts";

const SCOPE = "@tesseract.js-data";
const LSTM_ONLY = 1;

let wasm: Promise<Wasm> | undefined;
let open: { languages: string; api: TesseractApi } | undefined;

/** The data file of each language that is installed as an npm package where corkboard could import it. */
function dataFiles(): Map<string, string> {
  const folders = (createRequire(import.meta.url).resolve.paths(`${SCOPE}/eng`) ?? []).map((path) => join(path, SCOPE));
  const files = folders
    .filter((folder) => existsSync(folder))
    .flatMap((folder) =>
      readdirSync(folder).map(
        (code) => [code, join(folder, code, "4.0.0_best_int", `${code}.traineddata.gz`)] as const,
      ),
    );
  return new Map(files.filter(([, path]) => existsSync(path)).reverse());
}

/** Tesseract as WebAssembly. It blocks its thread while it reads. */
export function bundledEngine(): Engine {
  const files = dataFiles();

  function apiFor({ core }: Wasm, codes: string[]): TesseractApi {
    const languages = codes.join("+");
    if (open?.languages === languages) return open.api;
    const api = open?.api ?? new core.TessBaseAPI();
    api.End();
    open = undefined;
    for (const code of codes)
      core.FS.writeFile(`/${code}.traineddata`, gunzipSync(readFileSync(files.get(code) ?? "")));
    const failed = api.Init("/", languages, LSTM_ONLY);
    for (const code of codes) core.FS.unlink(`/${code}.traineddata`);
    if (failed) throw new Error(`the OCR data for ${languages} is damaged`);
    open = { languages, api };
    return api;
  }

  return {
    name: "the built-in Tesseract",
    languages: [...files.keys()].sort(),
    async read(raster, languages, variables) {
      wasm ??= loadWasm();
      const loaded = await wasm;
      try {
        const api = apiFor(loaded, languages);
        for (const [name, value] of Object.entries(variables)) api.SetVariable(name, value);
        loaded.core.FS.writeFile("/input", pnmOf(raster));
        api.SetImageFile(1, 0);
        api.Recognize(null);
        const hocr = api.GetHOCRText(0);
        api.Clear();
        return hocr;
      } catch (error) {
        // After a trap, the instance's memory cannot be trusted.
        wasm = open = undefined;
        throw error;
      }
    },
  };
}
