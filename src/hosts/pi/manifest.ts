import { readFileSync } from "node:fs";
import { packagePath } from "../../config/package.ts";

/** What pi needs of the operation table at start-up. The build writes it, because loading the table takes too long. */
export interface Manifest {
  tools: { name: string; description: string; parameters: object }[];
  /** The providers that offer answers or research. */
  askProviders: { name: string; variables: string[]; needsKey: boolean }[];
}

export const MANIFEST_PATH = packagePath("dist/pi-manifest.json");

export function readManifest(): Manifest {
  return JSON.parse(readFileSync(MANIFEST_PATH, "utf8"));
}
