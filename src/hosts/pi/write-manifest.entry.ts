import { writeFileSync } from "node:fs";
import { listTools } from "../../operations/tools.ts";
import { PROVIDERS } from "../../search/registry.ts";
import { MANIFEST_PATH, type Manifest } from "./manifest.ts";

const manifest: Manifest = {
  tools: listTools().map(({ name, description, parameters }) => ({ name, description, parameters })),
  askProviders: PROVIDERS.filter(({ answer, research }) => answer || research).map(({ name, key }) => ({
    name,
    variables: [
      `SEARCH_${name.toUpperCase()}_API_KEY`,
      ...(key?.variables ?? []),
      ...(key?.separate ? [key.separate.variable] : []),
    ],
    needsKey: !key?.optional,
  })),
};
writeFileSync(MANIFEST_PATH, JSON.stringify(manifest));
