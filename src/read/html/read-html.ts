import { messageOf } from "../../errors.ts";
import type { Document } from "../document.ts";
import { Classifier, type StoredModel } from "./classifier/classifier.ts";
import { type HtmlBlock, IN } from "./element.ts";
import { readabilityContent } from "./fallback.ts";
import { metadataOf } from "./metadata.ts";
import { type ParsedHtml, parseHtml } from "./parse.ts";
import type { HtmlSource } from "./scan.ts";
import { mainContent } from "./select.ts";
import { withSpeakers } from "./speakers.ts";

export interface HtmlTools {
  /** Defaults to the bundled model. Benchmarks pass their own. */
  classifier?: Classifier;
  /** Extracts the content, as HTML, when the classifier finds too little. Defaults to Readability, which is slow. */
  fallback?: (source: HtmlSource) => Promise<string>;
}

const MIN_CONTENT_CHARS = 200;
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
  let all = page.blocks;
  const warnings: string[] = [];
  if (!isSure && needsFallback(page, blocks)) {
    try {
      const found = parseHtml(await fallback(source)).blocks;
      if (unlinkedSize(found) > unlinkedSize(blocks) * 2) all = blocks = found;
    } catch (error) {
      warnings.push(`Little text was found, and the fallback reader failed: ${messageOf(error)}`);
    }
  }
  const spoken = withSpeakers(all, blocks);
  return {
    ...metadataOf(page.declared, page.blocks, blocks),
    // Whoever starts a thread is not the "I" of its replies.
    ...(spoken.isThread && { author: undefined }),
    base: page.declared.base,
    blocks: spoken.blocks,
    surroundings: page.blocks,
    warnings,
  };
}

/** True only if the page has prose that was not selected. An empty script shell has none for any reader to find. */
function needsFallback(page: ParsedHtml, chosen: HtmlBlock[]): boolean {
  if (unlinkedSize(chosen) >= MIN_CONTENT_CHARS) return false;
  const { elements, depth } = FALLBACK_LIMITS;
  if (page.elements > elements || page.depth > depth) return false;
  const prose = page.blocks.filter(
    ({ text, element }) => text.length > 80 && !(element.inside & (IN.hidden | IN.noscript | IN.footer)),
  );
  return unlinkedSize(prose) > unlinkedSize(chosen) + MIN_CONTENT_CHARS * 2;
}
