import { writeFileSync } from "node:fs";
import { listTools } from "../../operations/tools.ts";
import { MANIFEST_PATH, type Manifest } from "./manifest.ts";

const manifest: Manifest = {
  tools: listTools().map(({ name, description, parameters }) => ({ name, description, parameters })),
  askProviders: [],
};
writeFileSync(MANIFEST_PATH, JSON.stringify(manifest));
