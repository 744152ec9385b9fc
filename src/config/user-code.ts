import { createRequire } from "node:module";
import type { Jiti } from "jiti";
import * as zod from "zod";

/** Loads a user's own TypeScript or JavaScript. `"zod"` and `modules` resolve wherever it is, with no install. */
export function userCodeLoader(modules: Record<string, unknown> = {}): Jiti {
  const { createJiti } = createRequire(import.meta.url)("jiti") as typeof import("jiti");
  return createJiti(import.meta.url, {
    virtualModules: { zod, "zod/v4": zod, ...modules },
    moduleCache: false,
    tryNative: false,
  });
}
