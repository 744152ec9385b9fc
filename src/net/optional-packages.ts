import { createRequire } from "node:module";
import { homePath } from "../config/home.ts";
import { CorkboardError, codeOf } from "../errors.ts";

/**
 * Loads the optional packages that a setting needs, in the order named. pi replaces this package on update, so the
 * user's home folder is searched too.
 */
export function loadOptional(setting: string, names: string[]): unknown[] {
  for (const from of [import.meta.url, homePath("packages", "package.json")]) {
    const require = createRequire(from);
    try {
      return names.map((name) => require(name));
    } catch (error) {
      if (codeOf(error) !== "MODULE_NOT_FOUND") throw error;
    }
  }
  const [needs, them] = names.length > 1 ? ["optional packages", "them"] : ["an optional package", "it"];
  throw new CorkboardError(
    "missing_dependency",
    `${setting} needs ${needs}. However corkboard was installed, pi included, this adds ${them}: ` +
      `npm install --prefix "${homePath("packages")}" ${names.join(" ")}`,
  );
}
