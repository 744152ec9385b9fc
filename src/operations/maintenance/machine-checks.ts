import { sqliteVersion } from "../../board/sqlite.ts";
import { isWritable } from "../../config/files.ts";
import { homePath } from "../../config/home.ts";
import { packagePath } from "../../config/package.ts";
import { loadSettings, type Settings } from "../../config/settings.ts";
import { findLibreOffice } from "../../import/documents/libreoffice.ts";
import { chooseModel } from "../../models/choose.ts";
import type { HostModels } from "../../models/model.ts";
import { findBrowser, missingBrowser } from "../../scrape/render/executable.ts";
import { type Check, check, type Finding } from "./check.ts";
import { searchKeys } from "./key-checks.ts";

function isAtLeast(version: string, least: string): boolean {
  return version.localeCompare(least, "en", { numeric: true }) >= 0;
}

function runtime(): Finding {
  if (process.versions.bun) return ["ok", `Bun ${process.versions.bun}`];
  const { node } = process.versions;
  return isAtLeast(node, "20.19")
    ? ["ok", `Node ${node}`]
    : ["problem", `Node ${node} is too old. Use 20.19 or later.`];
}

function sqlite(): Finding {
  const version = sqliteVersion();
  return isAtLeast(version, "3.43")
    ? ["ok", `${version}, with FTS5`]
    : ["problem", `${version} is too old. Boards need 3.43.`];
}

function home(): Finding {
  loadSettings();
  return isWritable(homePath())
    ? ["ok", homePath()]
    : ["problem", `${homePath()} is read-only. Set CORKBOARD_HOME to another folder.`];
}

async function model(settings: Settings, models?: HostModels): Promise<Finding> {
  const found = await chooseModel(settings, { models });
  if (!found)
    return ["warning", "None, so extract makes only leads. Set ANTHROPIC_API_KEY or llm.base_url, or use pi."];
  const cost = found.price?.isCeiling
    ? ", with no known price (set llm.prices)"
    : found.price
      ? ""
      : ", on a subscription";
  return ["ok", `${found.id}${found.localUrl ? ` at ${found.localUrl}` : cost}. It was not called.`];
}

function browser(settings: Settings): Finding {
  if (settings.fetch.skip_steps.includes("browser")) return ["ok", "Left out by fetch.skip_steps."];
  const path = findBrowser(settings);
  return path
    ? ["ok", `${path}. It was not started.`]
    : ["warning", `Pages that need scripts cannot be read. ${missingBrowser(settings)}`];
}

async function ocr(): Promise<Finding> {
  const { howToInstall, installedEngines } = await import("../../ocr/engine.ts");
  const engines = await installedEngines();
  if (!engines.some(({ languages }) => languages.includes("eng")))
    return ["problem", "Its English data is missing. Install corkboard again."];
  const found = engines.map(({ name, languages }) => `${name} (${languages.join(", ")})`).join(", then ");
  const faster = engines.length > 1 ? "" : " A `tesseract` on the PATH is used instead, and is faster.";
  return ["ok", `It uses ${found}.${faster} To add a language, such as German: ${howToInstall("deu")}.`];
}

function libreOffice(): Finding {
  const path = findLibreOffice();
  return ["ok", path ? `${path}. It was not started.` : "Not installed. With it, rarer office formats are read too."];
}

export async function machineChecks(): Promise<Check[]> {
  return [
    await check("node", runtime),
    await check("sqlite", sqlite),
    await check("your settings", home),
    await check("OCR", ocr),
    await check("LibreOffice", libreOffice),
    // `pi install` puts nothing on the PATH, so this is how an agent finds the CLI.
    await check("command line", () => ["ok", `node "${packagePath("dist/cli.js")}"`]),
  ];
}

/** Checks that need settings, and no network. */
export async function serviceChecks(settings: Settings, models?: HostModels): Promise<Check[]> {
  return [
    await check("model", () => model(settings, models)),
    await check("search keys", () => searchKeys(settings)),
    await check("browser", () => browser(settings)),
  ];
}
