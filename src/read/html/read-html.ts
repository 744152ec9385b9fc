import { messageOf } from "../../errors.ts";
import type { Document } from "../document.ts";
import { Classifier, type StoredModel } from "./classifier/classifier.ts";
import { type HtmlBlock, IN } from "./element.ts";
import { readabilityContent } from "./fallback.ts";
import { metadataOf } from "./metadata.ts";
import { type ParsedHtml, parseHtml } from "./parse.ts";
import type { HtmlSource } from "./scan.ts";
import { mainContent } from "./select.ts";

export interface HtmlTools {
  /** The shipped one, unless a benchmark brings its own. */
  classifier?: Classifier;
  /** Gives another reader's choice of content, as HTML. Readability, unless the caller cannot wait for it. */
  fallback?: (source: HtmlSource) => Promise<string>;
}

const NEXT_TO_NOTHING = 200;
/** Readability's work grows faster than the page does. */
const FALLBACK_LIMITS = { elements: 10_000, depth: 100 };

let shipped: Classifier | undefined;

async function shippedClassifier(): Promise<Classifier> {
  const model = await import("./classifier/content.model.json", { with: { type: "json" } });
  shipped ??= new Classifier(model.default as StoredModel);
  return shipped;
}

const unlinkedSize = (blocks: HtmlBlock[]): number =>
  blocks.reduce((sum, block) => sum + block.text.length - block.linkChars, 0);

export async function readHtml(
  source: HtmlSource,
  { classifier, fallback = readabilityContent }: HtmlTools,
): Promise<Document> {
  const page = parseHtml(source);
  let { blocks, isSure } = mainContent(page, classifier ?? shipped ?? (await shippedClassifier()));
  const warnings: string[] = [];
  if (!isSure && needsFallback(page, blocks)) {
    try {
      const found = parseHtml(await fallback(source)).blocks;
      if (unlinkedSize(found) > unlinkedSize(blocks) * 2) blocks = found;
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
function needsFallback(page: ParsedHtml, chosen: HtmlBlock[]): boolean {
  if (unlinkedSize(chosen) >= NEXT_TO_NOTHING) return false;
  const { elements, depth } = FALLBACK_LIMITS;
  if (page.elements > elements || page.depth > depth) return false;
  const prose = page.blocks.filter(
    ({ text, element }) => text.length > 80 && !(element.inside & (IN.hidden | IN.noscript | IN.footer)),
  );
  return unlinkedSize(prose) > unlinkedSize(chosen) + NEXT_TO_NOTHING * 2;
}
