import type { Corkboard } from "../../board/corkboard.ts";
import { type EarlierReading, earlierReading, isPrivateFile } from "../../board/files/origins.ts";
import { warningsOf } from "../../board/files/problems.ts";
import type { SourceText } from "../../board/fodder.ts";
import { CorkboardError } from "../../errors.ts";
import type { Progress } from "../../progress.ts";
import { formatOf } from "../../read/format.ts";
import type { Attachment, Envelope, ReadOptions } from "../../read/page.ts";
import { READER_VERSION } from "../../read/read-page.ts";
import { sha256 } from "../../text/hash.ts";
import { REPORT_MARK } from "../../text/report-mark.ts";
import { textOfPage } from "./add-fodder.ts";
import { failed, inside, type Origin, type Problem, type Unpacked } from "./entry.ts";
import { type FileUrls, nameOfUrl, urlOfName } from "./file-urls.ts";
import type { DocumentWorkers } from "./queue/through-workers.ts";
import { readDocument } from "./read-document.ts";
import { budgetFor, documentsIn, isDocumentName, memberNamer, type UnpackBudget } from "./unpack.ts";

/** A document that has been read, and is ready to store. */
export interface ReadFile {
  origin: Origin;
  /** The URL of its name alone, if another file has that. */
  takenUrl?: string;
  source: SourceText;
  warnings: string[];
  envelope?: Envelope;
  /** A source of this URL that was read from the same bytes. */
  earlier?: EarlierReading;
}

/** Fields that the caller knows better than the file does, such as the address of a saved page. */
export type KnownFields = Partial<SourceText>;

/** Hears how far the pages of a long document have been read. */
export type OnPages = (progress: Progress, origin: Origin) => void;

function titleOfName(name: string): string {
  const last = name.slice(name.lastIndexOf("/") + 1);
  return isDocumentName(last) ? last.replace(/\.\w+$/, "") : last;
}

/** Reads documents with their attachments. It writes nothing, so many reads can be under way at once. */
export class FileReader {
  private readonly board: Corkboard;
  private readonly urls: FileUrls;
  private readonly options: ReadOptions;
  private readonly workers: DocumentWorkers | undefined;

  constructor(board: Corkboard, urls: FileUrls, options: ReadOptions, workers: DocumentWorkers | undefined) {
    this.workers = workers;
    this.board = board;
    this.urls = urls;
    this.options = options;
  }

  /** Never rejects: a file that cannot be read gives a problem. */
  async read(
    file: Unpacked,
    onPages: OnPages,
    known: KnownFields = {},
    budget?: UnpackBudget,
  ): Promise<(ReadFile | Problem)[]> {
    const { bytes, ...given } = file;
    let origin: Origin = given;
    try {
      const hash = sha256(bytes);
      const newUrl = known.url ? undefined : this.urls.urlIfNew(origin, hash);
      const url = known.url ?? newUrl ?? this.urls.urlFor(origin, hash);
      const isPrivate = origin.isPrivate || (!newUrl && isPrivateFile(this.board, url, hash));
      origin = { ...origin, isPrivate, name: url.startsWith("file:") ? nameOfUrl(url) : origin.name };
      const earlier = newUrl ? undefined : earlierReading(this.board, url, hash);
      const stored = { url, bytes, via: "ingest", private: isPrivate, ...known };
      if (earlier && this.isUpToDate(earlier, file)) {
        const source = { title: earlier.title, text: earlier.text, ...stored, witness: earlier.witness };
        return [{ origin, source, warnings: warningsOf(this.board, earlier.fodderId) }];
      }
      if (Buffer.from(bytes.subarray(0, 2 * REPORT_MARK.length)).includes(REPORT_MARK)) {
        const advice = "it is a research report, which is never evidence. Scrape the pages it cites";
        throw new CorkboardError("unreadable", advice);
      }
      const onProgress = (progress: Progress): void => onPages(progress, origin);
      const options = { ...this.options, url: file.name, contentType: known.contentType, onProgress };
      const mayLeave = !isPrivate || this.board.settings.queue.send_private;
      const page = await readDocument(this.board, bytes, options, mayLeave ? this.workers : undefined);
      if (!page.text.trim()) throw new CorkboardError("unreadable", "it holds no text");
      const title = page.title || earlier?.title || titleOfName(file.name);
      const source = { ...textOfPage(page), title, ...stored, witness: earlier?.witness };
      const isRenamed = !(known.url || earlier || page.envelope) && url !== urlOfName(given.name);
      const takenUrl = isRenamed ? urlOfName(given.name) : undefined;
      const attached = await this.readAttachments(
        origin,
        page.attachments ?? [],
        onPages,
        budget ?? budgetFor(bytes.length),
      );
      return [{ origin, source, warnings: page.warnings, envelope: page.envelope, earlier, takenUrl }, ...attached];
    } catch (error) {
      return [failed(origin, error)];
    }
  }

  /** Mail is always read again. It is quick, and an attachment or a claim that failed before may now succeed. */
  private isUpToDate(earlier: EarlierReading, { bytes, name }: Unpacked): boolean {
    const format = formatOf(bytes, { url: name });
    if (format === "mail" || format === "compound") return false;
    const mayBeScan = format === "pdf" || format === "image";
    return earlier.readerVersion === READER_VERSION && !(mayBeScan && this.options.ocrLanguages);
  }

  private async readAttachments(
    message: Origin,
    files: Attachment[],
    onPages: OnPages,
    budget: UnpackBudget,
  ): Promise<(ReadFile | Problem)[]> {
    const outcomes: (ReadFile | Problem)[] = [];
    const nameOf = memberNamer();
    for (const { name, bytes } of files) {
      const entry = { ...inside(message, nameOf(name)), size: bytes.length, chunks: () => [bytes] };
      for await (const found of documentsIn(entry, budget)) {
        for (const outcome of "state" in found ? [found] : await this.read(found, onPages, {}, budget))
          outcomes.push(outcome);
      }
    }
    return outcomes;
  }
}
