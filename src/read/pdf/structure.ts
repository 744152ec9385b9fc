/** A node of a tagged PDF's structure, as PDF.js gives it for one page. A leaf has the `id` of some marked content. */
export interface StructureNode {
  role?: string;
  id?: string;
  children?: StructureNode[];
}

/** A table row or a list item. */
export interface Unit {
  kind: "row" | "item";
  /** An item's depth, from 1. */
  level: number;
}

export interface StructurePosition {
  unit: Unit;
  cell: number;
}

const DEEPEST = 100;
/** A row with more pieces than this lays out a page, and holds no data. */
const MOST_PIECES_IN_ROW = 200;

/**
 * The row or item that each piece of marked content is in. Browsers and word processors say so, and geometry cannot
 * tell a bullet that is drawn as a shape, or a cell that wraps.
 */
export function placesIn(root: StructureNode | null): Map<string, StructurePosition> {
  const places = new Map<string, StructurePosition>();
  const visit = (node: StructureNode, place: StructurePosition | undefined, depth: number): void => {
    if (node.id !== undefined && place) places.set(node.id, place);
    if (depth > DEEPEST) return;
    const { role, children = [] } = node;
    const isRow = role === "TR" && children.length > 1 && holdsData(node);
    const isItem = role === "LI" && place?.unit.kind !== "row";
    const unit: Unit = { kind: isRow ? "row" : "item", level: (place?.unit.level ?? 0) + 1 };
    const inner = isItem ? { unit, cell: 0 } : place;
    for (const [cell, child] of children.entries()) visit(child, isRow ? { unit, cell } : inner, depth + 1);
  };
  if (root) visit(root, undefined, 0);
  return places;
}

function holdsData(row: StructureNode): boolean {
  const pieces = [row];
  for (const { role = "", children = [] } of pieces) {
    if (/^(?:Table|H\d?)$/.test(role) || pieces.length + children.length > MOST_PIECES_IN_ROW) return false;
    pieces.push(...children);
  }
  return true;
}
