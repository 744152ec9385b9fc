import { execFile } from "node:child_process";
import { accessSync, constants } from "node:fs";
import { delimiter, isAbsolute, join } from "node:path";
import type { Engine } from "./engine.ts";
import { pnmOf } from "./raster.ts";

const TIME_LIMIT_MS = 240_000;

/** Relative entries are passed over: the working folder may hold a stranger's files. */
function findProgram(): string | undefined {
  const name = process.platform === "win32" ? "tesseract.exe" : "tesseract";
  const folders = (process.env.PATH ?? "").split(delimiter).filter((folder) => isAbsolute(folder));
  return folders
    .map((folder) => join(folder, name))
    .find((path) => {
      try {
        accessSync(path, constants.X_OK);
        return true;
      } catch {
        return false;
      }
    });
}

function run(program: string, args: string[], input?: Buffer): Promise<string> {
  // Pages are read side by side, which Tesseract's own threads only slow down.
  const env = { ...process.env, OMP_THREAD_LIMIT: "1" };
  return new Promise((resolve, reject) => {
    const options = { env, maxBuffer: 2 ** 26, timeout: TIME_LIMIT_MS, windowsHide: true };
    const child = execFile(program, args, options, (error, stdout) => (error ? reject(error) : resolve(stdout)));
    child.stdin?.on("error", () => {}).end(input);
  });
}

/** The `tesseract` on the PATH, if it runs and is version 4 or later. */
export async function systemEngine(): Promise<Engine | undefined> {
  const program = findProgram();
  if (!program) return undefined;
  const [about = "", list = ""] = await Promise.all(
    ["--version", "--list-langs"].map((flag) => run(program, [flag]).catch(() => "")),
  );
  const version = /^tesseract v?(\d+\.\d+)/.exec(about)?.[1];
  if (!version || Number(version) < 4) return undefined;
  return {
    name: `Tesseract ${version} at ${program}`,
    languages: list.split(/\r?\n/).filter((code) => /^[a-z]{3}(?:_[a-z]+)*$/.test(code) && !/^(?:osd|equ)$/.test(code)),
    read(raster, languages, variables) {
      const settings = Object.entries({ ...variables, tessedit_create_hocr: "1" });
      const flags = settings.flatMap(([name, value]) => ["-c", `${name}=${value}`]);
      return run(program, ["stdin", "stdout", "-l", languages.join("+"), ...flags], pnmOf(raster));
    },
  };
}
