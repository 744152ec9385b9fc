import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { basename, delimiter, dirname, join } from "node:path";
import type { ExtensionContext } from "@earendil-works/pi-coding-agent";
import { writeFileAtomically } from "../../../config/files.ts";
import { packagePath } from "../../../config/package.ts";

const MARK = "Written by /corkboard-setup";

function launcherText(): string {
  // If pi is a compiled binary, its executable cannot run our script, so use `node`.
  const runtime = /^(node|bun)/i.test(basename(process.execPath)) ? process.execPath : "node";
  const words = [runtime, packagePath("dist/cli.js")];
  if (process.platform === "win32") {
    return `@rem ${MARK}\r\n@${words.map((word) => `"${word.replaceAll("%", "%%")}"`).join(" ")} %*\r\n`;
  }
  return `#!/bin/sh\n# ${MARK}\nexec ${words.map((word) => `'${word.replaceAll("'", "'\\''")}'`).join(" ")} "$@"\n`;
}

/** `pi install` puts nothing on the PATH, so this offers a small script that starts the command line. */
export async function offerLauncher({ ui }: ExtensionContext): Promise<void> {
  const path = join(homedir(), ".local", "bin", process.platform === "win32" ? "corkboard.cmd" : "corkboard");
  if (existsSync(path) && !readFileSync(path, "utf8").includes(MARK)) {
    ui.notify(`${path} is another program, and was left alone. Move it away first.`, "error");
    return;
  }
  if (!(await ui.confirm("Install the corkboard command?", `This writes ${path}.`))) return;
  writeFileAtomically(path, launcherText(), { mode: 0o755 });
  const isOnPath = process.env.PATH?.split(delimiter).includes(dirname(path));
  ui.notify(`Wrote ${path}. ${isOnPath ? "Try `corkboard --help`." : `Add ${dirname(path)} to your PATH.`}`, "info");
}
