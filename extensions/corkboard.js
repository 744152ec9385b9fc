import { existsSync } from "node:fs";

const built = new URL("../dist/pi.js", import.meta.url);

export default async function corkboard(pi) {
  // pi loads a folder as it is, and installs nothing.
  if (!existsSync(built)) throw new Error("corkboard is not built yet. Run `npm install` in its folder, then /reload.");
  (await import(built.href)).register(pi);
}
