import { createReadStream, type Dirent, existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { findBoardDir } from "../../board/locate.ts";
import { isInside } from "../../config/files.ts";
import { isWebUrl } from "../../text/url.ts";
import { type Entry, failed, type Origin, type Problem, placeOf, skipped } from "./entry.ts";

export const HIDDEN = /^(\.|~\$|(node_modules|__MACOSX|Thumbs\.db|desktop\.ini)$)/;
const BOARD_OWN = /^(AGENTS\.md|blobs|caches|backups|config\.toml|schemas\.ts|corkboard\.(db.*|html))$/;
const MAILDIR_OWN = /^(tmp|maildirfolder|maildirsize|subscriptions|dovecot.*|courierimap.*)$/;
/** A mail program moves a message from new/ to cur/, and adds to its name when it is read or answered. */
const MAILDIR_STATE = /([/\\])(?:new|cur)([/\\]\d{9,}\.[^/\\]+?)(?:[:;!]2,[A-Za-z]*)?$/;
const CHUNK_BYTES = 2 ** 20;
const SMALL_BYTES = 2 ** 17;
const OPENED_AT_ONCE = 100;

/** A file on disk. Its size is not known until it is opened. */
export interface DiskFile extends Origin {
  path: string;
}

const isMaildir = (folder: string): boolean => existsSync(join(folder, "cur")) && existsSync(join(folder, "new"));

function isIgnored(folder: string, name: string): boolean {
  // A maildir keeps its other folders as ".Sent", ".Archive" and so on.
  if (HIDDEN.test(name)) return !(isMaildir(folder) && isMaildir(join(folder, name)));
  return (BOARD_OWN.test(name) && findBoardDir(folder) === folder) || (MAILDIR_OWN.test(name) && isMaildir(folder));
}

function whyNotFollowed(root: string, link: string): string | undefined {
  if (!isInside(root, link)) return "a link out of the folder";
  for (let path = realpathSync(link); path.length > root.length; path = dirname(path)) {
    if (isIgnored(dirname(path), basename(path))) return "a link to a hidden file, or to the board's own";
  }
  return undefined;
}

const byName = (a: Dirent, b: Dirent): number => (a.name < b.name ? -1 : 1);

/** Lists the files that the paths name, and those in folders that they name, without opening any. */
export function listFiles(boardDir: string, paths: string[]): (DiskFile | Problem)[] {
  const found: (DiskFile | Problem)[] = [];
  for (const given of paths) {
    const name = basename(resolve(given)).normalize("NFC");
    const folders = dirname(resolve(given)).split(sep).filter(Boolean).reverse().slice(0, 2);
    const route = relative(boardDir, resolve(given));
    const top = placeOf(route);
    const originOf = (rest: string): Origin => {
      const stable = rest.replace(MAILDIR_STATE, "$1cur$2").normalize("NFC");
      return { name: name + stable, place: placeOf(route + stable), given: top, folders, depth: 0 };
    };
    const addFolder = (root: string, rest: string): void => {
      const folder = join(root, rest);
      for (const entry of readdirSync(folder, { withFileTypes: true }).sort(byName)) {
        if (isIgnored(folder, entry.name)) continue;
        const [path, origin] = [`${folder}${sep}${entry.name}`, originOf(`${rest}/${entry.name}`)];
        try {
          const refusal = entry.isSymbolicLink() ? whyNotFollowed(root, path) : undefined;
          if (entry.isDirectory()) addFolder(root, `${rest}/${entry.name}`);
          else found.push(refusal ? skipped(origin, refusal) : { ...origin, path });
        } catch (error) {
          found.push(failed(origin, error));
        }
      }
    };
    try {
      const path = realpathSync(given);
      if (statSync(path).isDirectory()) addFolder(path, "");
      else found.push({ ...originOf(""), path, isNamed: true });
    } catch (error) {
      found.push({ ...failed(originOf(""), error), ...(isWebUrl(given) && { reason: "this is a URL: scrape it" }) });
    }
  }
  return found;
}

function openFile({ path, ...origin }: DiskFile): Entry | Problem {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) return failed(origin, "it is not an ordinary file");
    const whole = stats.size <= SMALL_BYTES && [readFileSync(path)];
    const chunks: Entry["chunks"] = () => whole || createReadStream(path, { highWaterMark: CHUNK_BYTES });
    return { ...origin, size: stats.size, chunks };
  } catch (error) {
    return failed(origin, error);
  }
}

/** Small files are read several in a row, which is quicker than turn about with parsing them. */
export function* openFiles(files: (DiskFile | Problem)[]): Generator<Entry | Problem> {
  for (let at = 0; at < files.length; at += OPENED_AT_ONCE) {
    yield* files.slice(at, at + OPENED_AT_ONCE).map((file) => ("state" in file ? file : openFile(file)));
  }
}
