import type { Box } from "../../ocr/raster.ts";
import { widthOf } from "../layout/word.ts";
import type { PdfPage } from "./pdfium.ts";

/** What a page draws besides text, as it is shown. */
export interface Drawings {
  rules: Box[];
  pictures: Box[];
  /** Small empty squares, and small slanted strokes, which may be ticks in them. */
  squares: Box[];
  ticks: Box[];
  /** Whether anything is painted that could be a black box. */
  hasDarkShape: boolean;
  /** The shapes that are black, and not only dark, as the bars of a chart may be. */
  blacks: Box[];
  /** The pieces of curved outlines. Text that was turned into shapes has many. */
  curves: number;
}

type Matrix = [a: number, b: number, c: number, d: number, e: number, f: number];

const [PATH, IMAGE, FORM] = [2, 3, 5];
const [BEZIER_TO, MOVE_TO] = [1, 2];
const THIN = 2.5;
const MOST_SEGMENTS = 100_000;
const DEEPEST = 20;

export function drawingsOf(page: PdfPage): Drawings {
  const { pdf } = page;
  const { api, out } = pdf;
  const found: Drawings = {
    rules: [],
    pictures: [],
    squares: [],
    ticks: [],
    hasDarkShape: false,
    blacks: [],
    curves: 0,
  };
  let left = MOST_SEGMENTS;

  const within = (object: number, [a, b, c, d, e, f]: Matrix): Matrix => {
    api.FPDFPageObj_GetMatrix(object, out);
    const turned = (x: number, y: number): [number, number] => [x * a + y * c, x * b + y * d];
    const [x, y] = turned(pdf.float(4), pdf.float(5));
    return [...turned(pdf.float(0), pdf.float(1)), ...turned(pdf.float(2), pdf.float(3)), x + e, y + f];
  };
  const shown = ([a, b, c, d, e, f]: Matrix, x1: number, y1: number, x2: number, y2: number): Box =>
    page.shown(x1 * a + y1 * c + e, x1 * b + y1 * d + f, x2 * a + y2 * c + e, x2 * b + y2 * d + f);
  const boundsOf = (object: number, outer: Matrix): Box => {
    api.FPDFPageObj_GetBounds(object, out, out + 4, out + 8, out + 12);
    return shown(outer, pdf.float(0), pdf.float(1), pdf.float(2), pdf.float(3));
  };
  const thicknessOf = (box: Box): number => Math.min(widthOf(box), box.bottom - box.top);
  const brightness = (get: typeof api.FPDFPageObj_GetFillColor, object: number): number =>
    get(object, out, out + 4, out + 8, out + 12) ? (pdf.integer(0) + pdf.integer(1) + pdf.integer(2)) / 3 : 0;

  const readPath = (object: number, outer: Matrix): void => {
    api.FPDFPath_GetDrawMode(object, out, out + 4);
    const [isFilled, isStroked] = [pdf.integer(0) !== 0, pdf.integer(1) !== 0];
    const ink = Math.min(
      isFilled ? brightness(api.FPDFPageObj_GetFillColor, object) : 255,
      isStroked ? brightness(api.FPDFPageObj_GetStrokeColor, object) : 255,
    );
    if (ink > 245) return;
    const bounds = boundsOf(object, outer);
    if (thicknessOf(bounds) > 5 && ink < 90) {
      api.FPDFPageObj_GetStrokeWidth(object, out);
      const isThick = isStroked && pdf.float(0) > 4;
      const isDark =
        brightness(isThick && !isFilled ? api.FPDFPageObj_GetStrokeColor : api.FPDFPageObj_GetFillColor, object) < 90 &&
        (isFilled || isThick);
      found.hasDarkShape ||= isDark;
      if (isDark && Math.max(pdf.integer(0), pdf.integer(1), pdf.integer(2)) < 50) found.blacks.push(bounds);
    }
    if (thicknessOf(bounds) <= THIN) {
      found.rules.push(bounds);
      return;
    }
    const matrix = within(object, outer);
    let [x, y, isSlanted] = [0, 0, false];
    for (let at = 0, count = api.FPDFPath_CountSegments(object); at < count && left-- > 0; at++) {
      const segment = api.FPDFPath_GetPathSegment(object, at);
      const kind = api.FPDFPathSegment_GetType(segment);
      api.FPDFPathSegment_GetPoint(segment, out, out + 4);
      const edge = shown(matrix, x, y, pdf.float(0), pdf.float(1));
      [x, y] = [pdf.float(0), pdf.float(1)];
      isSlanted ||= kind !== MOVE_TO && thicknessOf(edge) > 1;
      if (kind === BEZIER_TO) found.curves++;
      // The edge of a shaded cell is no rule, but one shape may hold all the thin strips of a table.
      else if (kind !== MOVE_TO && (isStroked || count > 5) && thicknessOf(edge) < 1) found.rules.push(edge);
    }
    const isSmall = Math.max(widthOf(bounds), bounds.bottom - bounds.top) < 16;
    if (isSmall && isSlanted) found.ticks.push(bounds);
    else if (
      isSmall &&
      isStroked &&
      thicknessOf(bounds) > 6 &&
      Math.abs(widthOf(bounds) - bounds.bottom + bounds.top) < 1
    )
      found.squares.push(bounds);
  };

  const visit = (object: number, outer: Matrix, depth: number): void => {
    const kind = api.FPDFPageObj_GetType(object);
    if (kind === PATH) readPath(object, outer);
    else if (kind === IMAGE) found.pictures.push(boundsOf(object, outer));
    else if (kind === FORM && depth < DEEPEST) {
      const matrix = within(object, outer);
      for (let at = 0, count = api.FPDFFormObj_CountObjects(object); at < count; at++)
        visit(api.FPDFFormObj_GetObject(object, at), matrix, depth + 1);
    }
  };
  for (let at = 0, count = api.FPDFPage_CountObjects(page.handle); at < count; at++)
    visit(api.FPDFPage_GetObject(page.handle, at), [1, 0, 0, 1, 0, 0], 0);
  found.rules = found.rules.filter((rule) => Math.max(widthOf(rule), rule.bottom - rule.top) > 5);
  return found;
}
