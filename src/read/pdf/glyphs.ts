import { type Box, type Turns, turnedBox } from "../../ocr/raster.ts";
import type { Place } from "../layout/word.ts";
import { checkCount } from "../limits.ts";
import type { PdfPage } from "./pdfium.ts";
import { placesIn } from "./tags.ts";

/** What the glyphs of one drawing command share. */
export interface Style {
  font: number;
  size: number;
  /** How the page must be turned to read it. */
  turns: Turns;
  isSlanted: boolean;
  isBold: boolean;
  place: Place | undefined;
}

/** Positions are on the page as it is after `style.turns`. */
export interface Glyph extends Box {
  text: string;
  baseline: number;
  style: Style;
  /** The font does not say which letter it is. */
  isUnmapped: boolean;
  /** PDFium judged from the gap before it that a word starts here. */
  isAfterGap: boolean;
}

const MOST_GLYPHS = 500_000;
/** PDFium's stand-in for a hyphen at the end of a line. */
const LINE_END_HYPHEN = 2;
const UPRIGHT_SCRIPT = /[\u3000-\u30ff\u3400-\u9fff\uac00-\ud7af\uff00-\uffef]/;

/** The glyphs that lie on the page, nearly in the order in which they are drawn. */
export function glyphsOf(page: PdfPage): Glyph[] {
  const { pdf } = page;
  const { api, out } = pdf;
  const text = api.FPDFText_LoadPage(page.handle);
  try {
    const count = api.FPDFText_CountChars(text);
    checkCount(count, MOST_GLYPHS, "letters on one page");
    const styleAt = stylesOf(page, text);
    const glyphs: Glyph[] = [];
    let isAfterGap = false;
    for (let at = 0; at < count; at++) {
      const code = api.FPDFText_GetUnicode(text, at);
      if (code <= 32 && api.FPDFText_IsGenerated(text, at)) {
        isAfterGap = true;
        continue;
      }
      api.FPDFText_GetLooseCharBox(text, at, out);
      const box = page.shown(pdf.float(0), pdf.float(1), pdf.float(2), pdf.float(3));
      if (!(box.right >= 0 && box.left <= page.width && box.bottom >= 0 && box.top <= page.height)) continue;
      const style = styleAt(at);
      api.FPDFText_GetCharOrigin(text, at, out, out + 8);
      const origin = page.shown(pdf.double(0), pdf.double(1), pdf.double(0), pdf.double(1));
      const baseline = turnedBox(origin, style.turns, page.width, page.height).top;
      const { left, right, top, bottom } = turnedBox(box, style.turns, page.width, page.height);
      const isHyphen = code === LINE_END_HYPHEN && api.FPDFText_IsHyphen(text, at);
      const letter = isHyphen ? "-" : String.fromCodePoint(code > 0x10ffff ? 0xfffd : code);
      const isUnmapped = !isHyphen && Boolean(api.FPDFText_HasUnicodeMapError(text, at));
      // A Type 3 font can be drawn at any scale, so only its boxes tell its size.
      if (style.size < (bottom - top) / 3) style.size = bottom - top;
      glyphs.push({
        text: letter,
        left,
        right,
        top: baseline - style.size * 0.8,
        bottom: baseline + style.size * 0.2,
        baseline,
        style,
        isUnmapped,
        isAfterGap,
      });
      isAfterGap = false;
    }
    return withVerticalLines(glyphs, page);
  } finally {
    api.FPDFText_ClosePage(text);
  }
}

function stylesOf(page: PdfPage, text: number): (index: number) => Style {
  const { pdf } = page;
  const { api, out } = pdf;
  const places = placesIn(page);
  const styles = new Map<number, Style>();
  const boldFonts = new Map<number, boolean>();
  return (index) => {
    const object = api.FPDFText_GetTextObject(text, index);
    let style = styles.get(object);
    if (style) return style;
    const font = api.FPDFTextObj_GetFont(object);
    if (!boldFonts.has(font)) {
      const name = pdf.text((buffer, length) => api.FPDFFont_GetBaseFontName(font, buffer, length), "utf8");
      boldFonts.set(font, /bold|black|heavy|demi|-medi\b|cmbx/i.test(name));
    }
    const fontSize = api.FPDFText_GetFontSize(text, index);
    api.FPDFText_GetMatrix(text, index, out);
    const [a, b, c, d] = [pdf.float(0), pdf.float(1), pdf.float(2), pdf.float(3)];
    const quarters = (Math.atan2(b, a) / Math.PI) * 2 + (fontSize < 0 ? 2 : 0);
    style = {
      font,
      size: Math.abs((fontSize * (a * d - b * c)) / (Math.hypot(a, b) || 1)) || 1,
      turns: (Math.round(quarters) - page.rotation) & 3,
      isSlanted: Math.abs(quarters - Math.round(quarters)) > 0.15,
      isBold: boldFonts.get(font) ?? false,
      place: places.get(api.FPDFPageObj_GetMarkedContentID(object)),
    };
    styles.set(object, style);
    return style;
  };
}

/** Chinese or Japanese that runs down the page reads like lines from the left, once the page is turned. */
function withVerticalLines(glyphs: Glyph[], { width, height }: PdfPage): Glyph[] {
  const isUnder = (glyph: Glyph, above: Glyph | undefined): boolean =>
    above !== undefined &&
    Math.abs(glyph.left - above.left) < glyph.style.size * 0.3 &&
    Math.abs(glyph.baseline - above.baseline - glyph.style.size) < glyph.style.size * 0.3;
  const upright = glyphs.filter(({ text, style }) => style.turns === 0 && UPRIGHT_SCRIPT.test(text));
  if (upright.filter((glyph, at) => isUnder(glyph, upright[at - 1])).length <= upright.length * 0.6) return glyphs;
  const vertical = new Set(upright);
  return glyphs.map((glyph) => {
    if (!vertical.has(glyph)) return glyph;
    const box = turnedBox(glyph, 3, width, height);
    return { ...glyph, ...box, baseline: box.bottom, isAfterGap: false, style: { ...glyph.style, turns: 3 } };
  });
}
