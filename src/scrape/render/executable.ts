import { accessSync, constants, statSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, isAbsolute, join } from "node:path";
import type { Settings } from "../../config/settings.ts";

const COMMANDS = [
  "chromium",
  "chromium-browser",
  "google-chrome",
  "google-chrome-stable",
  "microsoft-edge",
  "brave-browser",
];
const MAC_APPS = ["Google Chrome", "Chromium", "Microsoft Edge", "Brave Browser"];
const WINDOWS_APPS = ["Google/Chrome/Application/chrome.exe", "Microsoft/Edge/Application/msedge.exe"];

function usualPlaces(): string[] {
  const under = (folders: (string | undefined)[], names: string[]): string[] => {
    return names.flatMap((name) => folders.flatMap((folder) => (folder ? join(folder, name) : [])));
  };
  const { env, platform } = process;
  if (platform === "win32") return under([env.PROGRAMFILES, env["PROGRAMFILES(X86)"], env.LOCALAPPDATA], WINDOWS_APPS);
  const apps = platform === "darwin" ? MAC_APPS.map((name) => `${name}.app/Contents/MacOS/${name}`) : [];
  return [
    ...under(["/Applications", join(homedir(), "Applications")], apps),
    ...under((env.PATH ?? "").split(delimiter).filter(isAbsolute), COMMANDS),
  ];
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function namedBrowser(settings: Settings): string | undefined {
  return process.env.PUPPETEER_EXECUTABLE_PATH || settings.fetch.browser_path;
}

/** What to do when `findBrowser` finds none. */
export function missingBrowser(settings: Settings): string {
  const named = namedBrowser(settings);
  if (!named) return "No browser was found: install Chrome or Chromium, or set fetch.browser_path.";
  const setting = process.env.PUPPETEER_EXECUTABLE_PATH ? "PUPPETEER_EXECUTABLE_PATH" : "fetch.browser_path";
  return `There is no browser at ${named}: install Chrome or Chromium, or correct ${setting}.`;
}

/** The path of an installed browser. If the user has configured one, no other is tried. */
export function findBrowser(settings: Settings): string | undefined {
  const named = namedBrowser(settings);
  return (named ? [named] : usualPlaces()).find(isProgram);
}
