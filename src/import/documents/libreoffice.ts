import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { mkdir, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import pLimit from "p-limit";
import { CorkboardError } from "../../errors.ts";
import { extensionOf } from "../../read/format.ts";
import { tooLarge } from "../../read/limits.ts";

const TIME_LIMIT_S = 120;
const USUAL_FOLDERS = ["/Applications/LibreOffice.app/Contents/MacOS", "C:\\Program Files\\LibreOffice\\program"];
const TARGETS: [RegExp, string][] = [
  [/^(?:xl[stw]b?|fods|sxc|numbers|wk\w|123)$/, "xlsx"],
  [/^(?:pp[ts]|fodp|sxi|key)$/, "pptx"],
  [/^(?:do[ct]|fodt|sxw|pages|wp\w?|wri)$/, "docx"],
];
/** A stranger's file may run no macro, and load nothing that it links to. */
const SETTINGS = `<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Common/Security/Scripting">
<prop oor:name="DisableMacrosExecution"><value>true</value></prop>
<prop oor:name="BlockUntrustedRefererLinks"><value>true</value></prop>
</item></oor:items>`;

// Each copy of LibreOffice takes a few hundred MiB.
const oneAtATime = pLimit(1);

export function findLibreOffice(): string | undefined {
  return [...(process.env.PATH?.split(delimiter) ?? []).filter(Boolean), ...USUAL_FOLDERS]
    .flatMap((folder) => ["soffice.exe", "soffice"].map((name) => join(folder, name)))
    .find(existsSync);
}

async function run(program: string, args: string[], signal: AbortSignal | undefined): Promise<void> {
  // The program is a launcher, so its whole process group must be stopped.
  const hasGroup = process.platform !== "win32";
  const child = spawn(program, args, { stdio: "ignore", detached: hasGroup });
  const timeout = AbortSignal.timeout(TIME_LIMIT_S * 1000);
  try {
    await once(child, "exit", { signal: signal ? AbortSignal.any([signal, timeout]) : timeout });
  } catch (error) {
    if (child.pid) process.kill(hasGroup ? -child.pid : child.pid, "SIGKILL");
    throw timeout.aborted ? tooLarge(`Converting the document takes more than ${TIME_LIMIT_S} s`) : error;
  }
}

/** Converts an office file to a format that corkboard reads. */
export function convert(program: string, bytes: Uint8Array, name: string, signal?: AbortSignal): Promise<Buffer> {
  const extension = extensionOf(name).slice(0, 10);
  const target = TARGETS.find(([pattern]) => pattern.test(extension))?.[1] ?? "pdf";
  return oneAtATime(async () => {
    signal?.throwIfAborted();
    const folder = await mkdtemp(join(tmpdir(), "corkboard-"));
    try {
      const [input, profile, output] = [
        join(folder, `file.${extension || "bin"}`),
        join(folder, "profile"),
        join(folder, "out"),
      ];
      await mkdir(join(profile, "user"), { recursive: true });
      await writeFile(join(profile, "user", "registrymodifications.xcu"), SETTINGS);
      await writeFile(input, bytes);
      const options = [`-env:UserInstallation=${pathToFileURL(profile)}`, "--headless", "--norestore"];
      await run(program, [...options, "--convert-to", target, "--outdir", output, input], signal);
      return await readFile(join(output, `file.${target}`)).catch(() => {
        const causes = "It is damaged or encrypted, or needs a part of LibreOffice that is not installed";
        throw new CorkboardError("unreadable", `LibreOffice could not convert it. ${causes}.`);
      });
    } finally {
      await rm(folder, { recursive: true, force: true, maxRetries: 3 });
    }
  });
}
