import { createHash } from "node:crypto";
import { decodeText } from "../../src/read/decode.ts";
import { declaredCharset } from "../../src/read/html/charset.ts";
import { addPageFeatures } from "../../src/read/html/classifier/features.ts";
import { Matrix } from "../../src/read/html/classifier/matrix.ts";
import { type Outline, outlineOf } from "../../src/read/html/classifier/outline.ts";
import { parseHtml } from "../../src/read/html/parse.ts";
import { type Labels, labelsOf } from "./labels.ts";
import { bytesOf, type SavedPage } from "./pages.ts";

export interface Example {
  page: SavedPage;
  outline: Outline;
  labels: Labels;
  matrix: Matrix;
  /** How many of the matrix's columns come from the page alone. Each fit writes the rest again. */
  pageWidth: number;
}

/** In an order that mixes the sets. */
export function examplesOf(pages: SavedPage[]): Example[] {
  const shuffled = pages.toSorted((a, b) => hashOf(a.id) - hashOf(b.id));
  return shuffled.flatMap((page) => {
    const bytes = bytesOf(page);
    const whole = outlineOf(parseHtml(decodeText(bytes, { charset: declaredCharset(bytes) }).text));
    // Reading skips plain menu links, but the model learns from them what a menu is like.
    const outline = { ...whole, candidates: whole.leaves };
    if (outline.leaves.length === 0) return [];
    const matrix = new Matrix(outline.leaves.length);
    addPageFeatures(matrix, outline);
    return { page, outline, labels: labelsOf(page, outline), matrix, pageWidth: matrix.width };
  });
}

function hashOf(text: string): number {
  return createHash("sha256").update(text).digest().readUInt32BE();
}

/** All the pages of a site fall in one fold. Each `purpose` gives an unrelated split. */
export function foldOf(page: SavedPage, folds: number, purpose: string): number {
  return hashOf(`${purpose} ${page.site}`) % folds;
}
