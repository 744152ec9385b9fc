import { setImmediate } from "node:timers/promises";
import { CorkboardError } from "../../errors.ts";
import type { Document } from "../document.ts";
import { blocksOf } from "./blocks.ts";
import { layOut, type Sheet } from "./pages.ts";
import type { Scan, ScanOptions } from "./scanned-page.ts";

export interface PagedDocument extends Document {
  wordBoxes: Uint32Array[];
}

export interface ReadSheet extends Sheet {
  /** Set if OCR was tried. */
  scan?: Scan["quality"];
}

const MOST_AHEAD = 64;
const PAGES_A_REPORT = 100;

export function listOfPages(pages: number[]): string {
  return `${pages.length > 1 ? "pages" : "page"} ${pages.slice(0, 20).join(", ")}${pages.length > 20 ? ", …" : ""}`;
}

/** Reads `count` pages into blocks. While some wait for OCR, `readSheet` is already called for the next. */
export async function readPages(
  count: number,
  readSheet: (index: number) => Promise<ReadSheet>,
  options: ScanOptions,
): Promise<PagedDocument> {
  const scans: ReadSheet["scan"][] = [];
  const pages = await layOut(inOrder(count, readSheet, options, scans));
  const { blocks, wordBoxes } = blocksOf(pages);
  const numbers = (test: (index: number) => boolean): number[] =>
    [...pages.keys()].filter(test).map((index) => index + 1);
  const read = numbers((index) => scans[index] === "good" || scans[index] === "doubtful");
  const doubtful = numbers((index) => scans[index] === "doubtful" || scans[index] === "illegible");
  const illegible = numbers((index) => scans[index] === "illegible");
  const unsure = numbers((index) => scans[index] === "doubtful");
  const empty = numbers(
    (index) => scans[index] !== "illegible" && pages[index]?.body.length === 0 && pages[index]?.notes.length === 0,
  );
  const warnings = [
    read.length > 0 &&
      `Read by OCR, which can misspell names and figures: ${read.length === count ? "every page" : listOfPages(read)}.`,
    unsure.length > 0 && `OCR is doubtful of ${listOfPages(unsure)}. Check quotes against the original.`,
    illegible.length > 0 &&
      `OCR could not read ${listOfPages(illegible)}: handwriting, a picture, or a language that is not installed (see \`doctor\`).`,
    empty.length > 0 &&
      `No text on ${empty.length} of ${count} pages, which are blank or pictures: ${listOfPages(empty)}.`,
  ].filter((warning) => warning !== false);
  if (
    empty.length + illegible.length === count &&
    pages.every(({ body }) => body.length === 0) &&
    !pages.some(({ asides }) => asides.length > 2)
  ) {
    const cause =
      illegible.length > 0
        ? "It may be handwritten, blurred, or in a language that is not installed: see `doctor`"
        : "It is blank, or only pictures";
    throw new CorkboardError("unreadable", `The scan holds no text that OCR can read. ${cause}.`);
  }
  return { blocks, wordBoxes, warnings, ...(read.length + doubtful.length > 0 && { ocr: { pages: read, doubtful } }) };
}

async function* inOrder(
  count: number,
  readSheet: (index: number) => Promise<ReadSheet>,
  { signal, onProgress, ocr }: ScanOptions,
  scans: ReadSheet["scan"][],
): AsyncGenerator<Sheet> {
  const ahead: { sheet: Promise<ReadSheet>; isDone: boolean }[] = [];
  let [started, done, isScan] = [0, 0, false];
  try {
    while (started < count || ahead.length > 0) {
      if (signal?.aborted) throw new CorkboardError("cancelled", "Reading was cancelled.");
      const waiting = ahead.filter(({ isDone }) => !isDone);
      if (ahead[0]?.isDone) {
        const sheet = await (ahead.shift()?.sheet as Promise<ReadSheet>);
        scans.push(sheet.scan);
        isScan ||= sheet.scan !== undefined;
        done++;
        if (isScan || done % PAGES_A_REPORT === 0) onProgress?.({ step: isScan ? "ocr" : "read", done, total: count });
        yield sheet;
      } else if (started < count && ahead.length < MOST_AHEAD && (waiting.length === 0 || ocr?.isFull() === false)) {
        const entry = { sheet: readSheet(started++), isDone: false };
        const settle = (): void => {
          entry.isDone = true;
        };
        entry.sheet.then(settle, settle);
        ahead.push(entry);
        await setImmediate();
      } else await Promise.race(waiting.map(({ sheet }) => sheet)).catch(() => {});
    }
  } finally {
    // The caller frees the file, which no page may still be using.
    await Promise.allSettled(ahead.map(({ sheet }) => sheet));
  }
}
