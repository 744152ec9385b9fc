import { messageOf } from "../../errors.ts";
import type { Document } from "../document.ts";
import { MIB } from "../limits.ts";
import { Classifier, type StoredModel } from "./classifier/classifier.ts";
import { type HtmlBlock, IN } from "./element.ts";
import { metadataOf } from "./metadata.ts";
import { type ParsedHtml, parseHtml } from "./parse.ts";
import { mainContent } from "./select.ts";

export interface HtmlTools {
  /** The shipped one, unless a benchmark brings its own. */
  classifier?: Classifier;
  /** Gives another reader's choice of content, as HTML. */
  fallback: (source: string) => Promise<string>;
}

const NEXT_TO_NOTHING = 200;
/** jsdom needs some hundred times the page's size in memory, and its work grows with the square of the depth. */
const FALLBACK_LIMITS = { length: 2 * MIB, elements: 10_000, depth: 100 };

let shipped: Classifier | undefined;

async function shippedClassifier(): Promise<Classifier> {
  const model = await import("./classifier/content.model.json", { with: { type: "json" } });
  shipped ??= new Classifier(model.default as StoredModel);
  return shipped;
}

const sizeOf = (blocks: HtmlBlock[]): number =>
  blocks.reduce((sum, block) => sum + block.text.length - block.linkChars, 0);

export async function readHtml(source: string, { classifier, fallback }: HtmlTools): Promise<Document> {
  const page = parseHtml(source);
  let blocks = mainContent(page, classifier ?? shipped ?? (await shippedClassifier()));
  const warnings: string[] = [];
  if (needsFallback(page, blocks, source)) {
    try {
      const found = parseHtml(await fallback(source)).blocks;
      if (sizeOf(found) > sizeOf(blocks) * 2) blocks = found;
    } catch (error) {
      warnings.push(`Little text was found, and the fallback reader failed: ${messageOf(error)}`);
    }
  }
  return {
    ...metadataOf(page.declared, page.blocks),
    base: page.declared.base,
    blocks,
    surroundings: page.blocks,
    warnings,
  };
}

/** Only where the page has prose that was passed over: no reader can find any in an empty script shell. */
function needsFallback(page: ParsedHtml, chosen: HtmlBlock[], source: string): boolean {
  if (sizeOf(chosen) >= NEXT_TO_NOTHING) return false;
  const { length, elements, depth } = FALLBACK_LIMITS;
  if (source.length > length || page.elements > elements || page.depth > depth) return false;
  const prose = page.blocks.filter(
    ({ text, element }) => text.length > 80 && !(element.inside & (IN.hidden | IN.noscript | IN.footer)),
  );
  return sizeOf(prose) > sizeOf(chosen) + NEXT_TO_NOTHING * 2;
}
