import { randomUUID } from "node:crypto";
import { existsSync, lstatSync, readFileSync, renameSync, rmSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { z } from "zod";
import { isInside, makeFolder, writeFileAtomically } from "../config/files.ts";
import { CorkboardError } from "../errors.ts";
import { sha256 } from "../text/hash.ts";
import { plural } from "../text/printable.ts";
import type { OutputFile } from "./format.ts";
import { type WriteOptions, Writer } from "./write-file.ts";

/** The hash of each file that an export wrote, by its name. */
type Manifest = Map<string, string>;

const StoredManifest = z.record(z.string().regex(/^([\w ]+\/)?[^/\\]+\.(md|csv)$/), z.string());

function readManifest(path: string): Manifest {
  try {
    return new Map(Object.entries(StoredManifest.parse(JSON.parse(readFileSync(path, "utf8")))));
  } catch {
    // With no readable manifest, no file counts as an earlier export.
    return new Map();
  }
}

/** The file's hash: undefined if it is missing, and "" if it is not a regular file inside the folder. */
function hashAt(folder: string, name: string): string | undefined {
  const path = join(folder, name);
  if (!isInside(folder, path)) return "";
  const found = lstatSync(path, { throwIfNoEntry: false });
  return found && (found.isFile() ? sha256(readFileSync(path)) : "");
}

function refuseToReplace(out: string, written: Manifest, earlier: Manifest, overwrite = false): void {
  const [first, ...others] = [...written].flatMap(([name, hash]) => {
    const found = hashAt(out, name);
    const isOurs = found === undefined || found === hash || found === earlier.get(name);
    return isOurs || (overwrite && found !== "") ? [] : [name];
  });
  if (first === undefined) return;
  const more = others.length > 0 ? ` (and ${plural(others.length, "other file")})` : "";
  throw new CorkboardError(
    "conflict",
    `${join(out, first)}${more} was edited, or is not from an earlier export. Nothing was changed. ` +
      "Choose another folder, or pass overwrite.",
  );
}

/**
 * Writes every file to a temporary folder, then moves them into place. In an existing folder, it replaces or removes
 * only unedited files from an earlier export.
 */
export async function writeExportFolder(
  out: string,
  files: Iterable<OutputFile>,
  options: WriteOptions & { format: string },
): Promise<{ files: number; bytes: number }> {
  const exists = existsSync(out);
  if (exists && !statSync(out).isDirectory()) {
    throw new CorkboardError(
      "conflict",
      `${out} is a file, and ${options.format} is written as a folder. Name a folder.`,
    );
  }
  const manifestName = `.corkboard-${options.format}.json`;
  const temporary = join(exists ? out : dirname(out), `.corkboard-${randomUUID().slice(0, 8)}.tmp`);
  const writer = new Writer(options);
  const written: Manifest = new Map();
  try {
    for (const { name, text } of files) written.set(name, await writer.write(join(temporary, name), text));
    writeFileAtomically(join(temporary, manifestName), JSON.stringify(Object.fromEntries(written)));
    if (exists) {
      const earlier = readManifest(join(out, manifestName));
      refuseToReplace(out, written, earlier, options.overwrite);
      for (const [name, hash] of earlier) if (!written.has(name) && hashAt(out, name) === hash) rmSync(join(out, name));
      for (const name of [...written.keys(), manifestName]) {
        makeFolder(dirname(join(out, name)));
        renameSync(join(temporary, name), join(out, name));
      }
    } else renameSync(temporary, out);
  } finally {
    rmSync(temporary, { recursive: true, force: true });
  }
  return { files: written.size, bytes: writer.bytes };
}
