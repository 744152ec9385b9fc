import { openPicture } from "../../ocr/decode-picture.ts";
import { resized } from "../../ocr/raster.ts";
import { type PagedDocument, readPages } from "../layout/read-pages.ts";
import { type ScanOptions, scanPage } from "../layout/scanned-page.ts";
import { checkCount, LIMITS } from "../limits.ts";

/** The engine wants letters some 20 pixels tall, and gains nothing from a huge picture. */
const SMALL_PIXELS = 1_500_000;
const MOST_PIXELS = 36_000_000;
/** A picture's stated resolution is often false, so its longer side is taken to be that of a sheet of paper. */
const PAGE_POINTS = 792;

export async function readImage(bytes: Uint8Array, options: ScanOptions): Promise<PagedDocument> {
  const picture = openPicture(bytes, LIMITS.pdfPages);
  checkCount(picture.pageCount, LIMITS.pdfPages, "pages");
  const document = await readPages(
    picture.pageCount,
    async (index) => {
      const page = await picture.page(index);
      const pixels = page.width * page.height;
      const raster = resized(page, pixels < SMALL_PIXELS ? 2 : Math.min(1, Math.sqrt(MOST_PIXELS / pixels)));
      const { layer, quality } = await scanPage(
        raster,
        Math.max(raster.width, raster.height, 2000) / PAGE_POINTS,
        options,
      );
      return { layers: [layer], comments: [], scan: quality };
    },
    options,
  );
  if (picture.isCut) document.warnings?.push(`The file is cut short after page ${picture.pageCount}. Copy it again.`);
  return document;
}
