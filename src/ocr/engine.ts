import { CorkboardError } from "../errors.ts";
import { bundledEngine } from "./bundled-engine.ts";
import type { Raster } from "./raster.ts";
import { systemEngine } from "./system-engine.ts";

export interface Engine {
  name: string;
  /** Tesseract's codes, such as "eng" and "chi_sim". */
  languages: string[];
  /** Gives hOCR. `variables` are Tesseract's own settings. */
  read(raster: Raster, languages: string[], variables: Record<string, string>): Promise<string>;
}

let found: { path: string | undefined; engines: Promise<Engine[]> } | undefined;

/** The faster first. */
export function installedEngines(): Promise<Engine[]> {
  const path = process.env.PATH;
  if (!found || found.path !== path) {
    found = { path, engines: systemEngine().then((system) => [...(system ? [system] : []), bundledEngine()]) };
  }
  return found.engines;
}

export function howToInstall(code: string): string {
  const debian = `tesseract-ocr-${code.replaceAll("_", "-")}`;
  return `\`apt install ${debian}\`, \`brew install tesseract-lang\` or, beside corkboard, \`npm install @tesseract.js-data/${code}\``;
}

/** The engines that have all of these languages. Throws if there is none. */
export async function enginesFor(languages: string[]): Promise<Engine[]> {
  const engines = await installedEngines();
  const able = engines.filter((engine) => languages.every((code) => engine.languages.includes(code)));
  if (able.length > 0) return able;
  const installed = [...new Set(engines.flatMap((engine) => engine.languages))];
  const missing = languages.find((code) => !installed.includes(code));
  if (!missing) {
    throw new CorkboardError(
      "invalid_input",
      `No one OCR engine has ${languages.join(" and ")}. Install them the same way.`,
    );
  }
  const advice = /^[a-z]{3}(?:_[a-z]+)*$/.test(missing)
    ? `Run ${howToInstall(missing)}`
    : "Give Tesseract's code, such as deu";
  throw new CorkboardError(
    "invalid_input",
    `OCR has no language "${missing.slice(0, 20)}", only ${installed.join(", ")}. ${advice}.`,
  );
}
