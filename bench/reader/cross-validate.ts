import { Classifier } from "../../src/read/html/classifier/classifier.ts";
import { readabilityContent } from "../../src/read/html/fallback.ts";
import type { HtmlSource } from "../../src/read/html/scan.ts";
import type { Page } from "../../src/read/page.ts";
import { readWith } from "../../src/read/read-with.ts";
import { examplesOf, foldOf } from "./examples.ts";
import { fitModel } from "./fit-model.ts";
import { bytesOf, type SavedPage } from "./pages.ts";

const FOLDS = 5;

/** Reads each page as `readPage` does, with a model trained from nothing on other sites only. */
export async function crossValidate(pages: SavedPage[]): Promise<{ readings: Page[]; fallbacks: number }> {
  const examples = examplesOf(pages);
  const readings: Page[] = [];
  let fallbacks = 0;
  const fallback = (source: HtmlSource): Promise<string> => {
    fallbacks++;
    return readabilityContent(source);
  };
  for (let fold = 0; fold < FOLDS; fold++) {
    console.error(`Training fold ${fold + 1} of ${FOLDS}`);
    const isHeld = (page: SavedPage): boolean => foldOf(page, FOLDS, "validation") === fold;
    const classifier = new Classifier(fitModel(examples.filter(({ page }) => !isHeld(page))));
    for (const [index, page] of pages.entries()) {
      if (!isHeld(page)) continue;
      readings[index] = await readWith(
        bytesOf(page),
        { url: page.url, contentType: "text/html" },
        { classifier, fallback },
      );
    }
  }
  return { readings, fallbacks };
}
