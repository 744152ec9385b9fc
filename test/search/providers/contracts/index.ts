import { commands } from "./commands.ts";
import type { Contract } from "./contract.ts";
import { keyless } from "./keyless.ts";
import { models } from "./models.ts";
import { readers } from "./readers.ts";
import { researchers } from "./researchers.ts";
import { searchOnly } from "./search-only.ts";

export const CONTRACTS: Record<string, Contract> = {
  ...keyless,
  ...searchOnly,
  ...readers,
  ...researchers,
  ...models,
  ...commands,
};
