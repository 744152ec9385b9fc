// Writes docs/reference.md, and adds new public names to the promised ones. It never takes a name away.
import { writeFileSync } from "node:fs";
import { packagePath } from "../../src/config/package.ts";
import { reference } from "./reference.ts";
import { promisedSurface, SURFACE_FILE, surface } from "./surface.ts";

writeFileSync(packagePath("docs/reference.md"), reference());
writeFileSync(SURFACE_FILE, `${[...new Set([...promisedSurface(), ...surface()])].sort().join("\n")}\n`);
