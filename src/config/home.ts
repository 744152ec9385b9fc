import { homedir } from "node:os";
import { join, resolve } from "node:path";

function platformConfigFolder(): string {
  if (process.platform === "win32") return process.env.APPDATA || join(homedir(), "AppData", "Roaming");
  if (process.platform === "darwin") return join(homedir(), "Library", "Application Support");
  return process.env.XDG_CONFIG_HOME || join(homedir(), ".config");
}

/** A path in the user's own folder, which holds their settings, trust records and what their boards share. */
export function homePath(...parts: string[]): string {
  return resolve(process.env.CORKBOARD_HOME || join(platformConfigFolder(), "corkboard"), ...parts);
}
