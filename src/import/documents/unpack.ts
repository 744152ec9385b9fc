import { pipeline } from "node:stream";
import { createGunzip, createInflateRaw } from "node:zlib";
import { CorkboardError } from "../../errors.ts";
import { extensionOf, type Format, formatOf, HEAD_BYTES } from "../../read/format.ts";
import { checkCount, LIMITS, MIB } from "../../read/limits.ts";
import { isResaved, mboxMessages, withUnixLines } from "../../read/mail/mbox.ts";
import { openZip, type Zip, type ZipEntry } from "../../read/zip.ts";
import { zipFormat } from "../../read/zip-format.ts";
import { sha256 } from "../../text/hash.ts";
import { oneLine } from "../../text/printable.ts";
import { words } from "../../text/word-lists.ts";
import { type Entry, failed, inside, type Origin, type Problem, placeOf, skipped, type Unpacked } from "./entry.ts";
import { HIDDEN } from "./list-files.ts";

const MAX_FILE_BYTES = 100 * MIB;
const MAX_DEPTH = 8;
const MAX_ZIP_ENTRIES = 100_000;
const UNPACKED = { bytes: 1024 * MIB, timesPacked: 20 };
const DOCUMENTS = words(`
  txt text md markdown rst log htm html xhtml shtml mht mhtml pdf epub srt vtt eml emlx mbox mbx msg zip gz
  png jpg jpeg tif tiff gif bmp webp heic heif avif csv tsv xlsx xlsm xltx xls xlsb xlt ods ots fods numbers wk1 wk3 123
  docx docm dotx doc dot rtf odt ott fodt sxw pages wpd wps wri pub odg vsd vsdx pptx pptm ppsx ppt pps odp fodp key
  pst ost 7z rar tar tgz bz2 xz
`);
/** Formats that their first bytes prove, whatever the file is called. */
const UNMISTAKABLE: Format[] = ["pdf", "rtf", "mail", "mbox", "mhtml", "image"];
/** Headers that a mail program rewrites when a message is read or labelled. */
const STATE_HEADERS = /^(?:Status|X-(?:Status|Mozilla-\S+|Keywords|UID|IMAPbase|Gmail-Labels)):.*\r?\n/gim;

type Found = AsyncGenerator<Unpacked | Problem>;

/** How many more bytes one file of the user's may unpack to, with all that is inside it. */
export interface UnpackBudget {
  left: number;
}

export const budgetFor = (size: number): UnpackBudget => ({
  left: Math.max(UNPACKED.bytes, UNPACKED.timesPacked * size),
});

export function isDocumentName(name: string): boolean {
  return DOCUMENTS.has(extensionOf(name));
}

const overLimit = (): CorkboardError => new CorkboardError("too_large", "it is over the limit of 100 MiB. Split it");

/** The documents in a file: itself, or the members of an archive, or the messages of a mailbox. Never throws. */
export async function* documentsIn({ size, chunks, ...origin }: Entry, budget: UnpackBudget): Found {
  const rest = (async function* () {
    yield* chunks();
  })();
  try {
    if (origin.depth > MAX_DEPTH) throw new Error(`it lies inside more than ${MAX_DEPTH} archives or messages`);
    const head = await take(rest, Buffer.alloc(0), HEAD_BYTES);
    const format = formatOf(head, { url: origin.name });
    const all = async function* (): AsyncGenerator<Uint8Array> {
      yield head;
      yield* rest;
    };
    const isWanted = origin.isNamed || !extensionOf(origin.name) || isDocumentName(origin.name);
    if (!isWanted && !UNMISTAKABLE.includes(format)) {
      yield skipped(origin, "not a kind of file that corkboard reads. To try it as text, name it to ingest");
    } else if (format === "gzip") {
      const inner = { ...origin, name: origin.name.replace(/\.gz$/i, ""), depth: origin.depth + 1, size: 0 };
      const unzipped = (): AsyncIterable<Buffer> => pipeline(all(), createGunzip(), () => {});
      yield* documentsIn({ ...inner, chunks: () => counted(unzipped(), budget) }, budget);
    } else if (format === "mbox" && !isResaved(head)) yield* messagesIn(origin, all());
    else {
      const bytes = size > MAX_FILE_BYTES ? undefined : await take(rest, head, MAX_FILE_BYTES + 1);
      if (!bytes || bytes.length > MAX_FILE_BYTES) throw overLimit();
      const zip = format === "zip" ? openZip(bytes, LIMITS.unpackedBytes) : undefined;
      if (zip && zipFormat(zip) === "archive" && !/\.(pages|numbers|key)$/i.test(origin.name)) {
        yield* membersOf(origin, zip, budget);
      } else if (format === "mbox") yield* messagesIn(origin, [withUnixLines(bytes)]);
      else yield { ...origin, bytes };
    }
  } catch (error) {
    yield failed(origin, error);
  } finally {
    await rest.return();
  }
}

/** Reads on from `start` until there are `length` bytes or no more. */
async function take(chunks: AsyncIterator<Uint8Array>, start: Buffer, length: number): Promise<Buffer> {
  const parts: Uint8Array[] = [start];
  for (let size = start.length; size < length; ) {
    const { done, value } = await chunks.next();
    if (done) break;
    parts.push(value);
    size += value.length;
  }
  return parts.length === 1 ? start : Buffer.concat(parts);
}

async function* counted(chunks: AsyncIterable<Buffer>, budget: UnpackBudget): AsyncGenerator<Buffer> {
  for await (const chunk of chunks) {
    budget.left -= chunk.length;
    if (budget.left < 0) throw unpacksTooFar();
    yield chunk;
  }
}

function unpacksTooFar(): CorkboardError {
  const limit = `1 GiB and ${UNPACKED.timesPacked} times its own size`;
  return new CorkboardError("too_large", `the archive unpacks to more than ${limit}. Unpack it first`);
}

/** A message is named by its content, so it keeps its name when others are deleted from the mailbox. */
async function* messagesIn(mailbox: Origin, chunks: ReturnType<Entry["chunks"]>): Found {
  let number = 0;
  for await (const bytes of mboxMessages(chunks, MAX_FILE_BYTES)) {
    number++;
    const id = bytes && sha256(bytes.toString("latin1").replace(STATE_HEADERS, "").trimEnd()).slice(0, 12);
    if (bytes) yield { ...inside(mailbox, `#${id}.eml`), place: placeOf(`${mailbox.name}#${id}`), bytes };
    else yield failed(inside(mailbox, `#${number}`), overLimit());
  }
}

/** Gives files inside another names of their own, with no ".." or control character, and none of them twice. */
export function memberNamer(): (written: string) => string {
  const counts = new Map<string, number>();
  return (written) => {
    const parts = oneLine(written, 500).normalize("NFC").split(/[/\\]/);
    const name = parts.filter((part) => !/^\.{0,2}$/.test(part)).join("/") || "unnamed";
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    return count === 1 ? `/${name}` : `/${name.replace(/(\.\w+)?$/, ` (${count})$1`)}`;
  };
}

function unpacked(member: ZipEntry, budget: UnpackBudget): ReturnType<Entry["chunks"]> {
  const { bytes, isDeflated } = member.packed();
  if (isDeflated) return counted(createInflateRaw({ chunkSize: 65_536 }).end(bytes), budget);
  budget.left -= bytes.length;
  return [bytes];
}

async function* membersOf(archive: Origin, zip: Zip, budget: UnpackBudget): Found {
  checkCount(zip.entries.length, MAX_ZIP_ENTRIES, "files in it");
  if (zip.entries.reduce((sum, { size }) => sum + size, 0) > budget.left) throw unpacksTooFar();
  const nameOf = memberNamer();
  for (const member of zip.entries) {
    const isHidden = member.name.split(/[/\\]/).some((part) => HIDDEN.test(part) && !/^\.\.?$/.test(part));
    if (isHidden || /[/\\]$/.test(member.name)) continue;
    if (budget.left < 0) throw unpacksTooFar();
    const origin = inside(archive, nameOf(member.name));
    yield* documentsIn({ ...origin, size: member.size, chunks: () => unpacked(member, budget) }, budget);
  }
}
