import type { Place, Unit } from "../layout/word.ts";
import type { PdfPage } from "./pdfium.ts";

/** A node of a tagged PDF's structure. A leaf is the id of some marked content. */
interface Node {
  role: string;
  children: (Node | number)[];
}

const DEEPEST = 100;
const MOST_NODES = 100_000;
/** A row with more pieces than this lays out a page, and holds no data. */
const MOST_PIECES_IN_ROW = 200;

/**
 * The row or item that each piece of marked content is in. Browsers and word processors say so, and geometry cannot
 * tell a bullet that is drawn as a shape.
 */
export function placesIn(page: PdfPage): Map<number, Place> {
  const places = new Map<number, Place>();
  const visit = (node: Node | number, place: Place | undefined): void => {
    if (typeof node === "number") {
      if (place) places.set(node, place);
      return;
    }
    const isRow = node.role === "TR" && node.children.length > 1 && holdsData(node);
    const isItem = node.role === "LI" && place?.unit.kind !== "row";
    const unit: Unit = { kind: isRow ? "row" : "item", level: (place?.unit.level ?? 0) + 1 };
    const inner = isItem ? { unit, cell: 0 } : place;
    for (const [cell, child] of node.children.entries()) visit(child, isRow ? { unit, cell } : inner);
  };
  for (const root of treeOf(page)) visit(root, undefined);
  return places;
}

function treeOf({ pdf, handle }: PdfPage): Node[] {
  const { api } = pdf;
  const tree = api.FPDF_StructTree_GetForPage(handle);
  if (!tree) return [];
  let left = MOST_NODES;
  const nodeOf = (element: number, depth: number): Node => {
    const role = pdf.text((buffer, length) => api.FPDF_StructElement_GetType(element, buffer, length));
    const children: Node["children"] = [];
    const count = depth < DEEPEST ? api.FPDF_StructElement_CountChildren(element) : 0;
    for (let at = 0; at < count && left-- > 0; at++) {
      const child = api.FPDF_StructElement_GetChildAtIndex(element, at);
      const id = child ? -1 : api.FPDF_StructElement_GetChildMarkedContentID(element, at);
      if (child || id >= 0) children.push(child ? nodeOf(child, depth + 1) : id);
    }
    return { role, children };
  };
  const roots = Array.from({ length: Math.max(0, api.FPDF_StructTree_CountChildren(tree)) }, (_, at) =>
    api.FPDF_StructTree_GetChildAtIndex(tree, at),
  );
  const nodes = roots.filter(Boolean).map((root) => nodeOf(root, 0));
  api.FPDF_StructTree_Close(tree);
  return nodes;
}

function holdsData(row: Node): boolean {
  const pieces: Node["children"] = [row];
  for (const piece of pieces) {
    if (typeof piece === "number") continue;
    if (/^(?:Table|H\d?)$/.test(piece.role) || pieces.length + piece.children.length > MOST_PIECES_IN_ROW) return false;
    pieces.push(...piece.children);
  }
  return true;
}
