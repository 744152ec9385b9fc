import { type Box, pixelsOf, type Raster } from "../../ocr/raster.ts";
import { type Layer, overlapAcross, overlapDown, REDACTED, usualSize, type Word, widthOf } from "./word.ts";
import { cornersOf } from "./word-boxes.ts";

const DARK = 70;

/** The share of a box's pixels that are nearly black. */
export function darkShare(raster: Raster, box: Box): number {
  const { left, top, right, bottom } = pixelsOf(raster, box);
  let dark = 0;
  for (let y = top; y < bottom; y++) {
    for (let x = left; x < right; x++) if ((raster.pixels[y * raster.width + x] as number) < DARK) dark++;
  }
  return dark / ((right - left) * (bottom - top) || 1);
}

/** Solid black rectangles on light paper, in pixels. `scale` is the pixels in a point. */
export function blackBoxesIn(raster: Raster, scale: number): Box[] {
  const { width, height, pixels } = raster;
  const [shortest, slack] = [11 * scale, Math.max(2, scale)];
  const boxes: Box[] = [];
  let open: Box[] = [];
  for (let y = 0; y <= height; y++) {
    const next: Box[] = [];
    // No run that is long enough can lie between two of these steps.
    for (let x = 0; y < height && x < width; x += Math.max(1, Math.floor(shortest))) {
      if ((pixels[y * width + x] as number) >= DARK) continue;
      let left = x;
      while (left > 0 && (pixels[y * width + left - 1] as number) < DARK) left--;
      while (x < width && (pixels[y * width + x] as number) < DARK) x++;
      if (x - left < shortest) continue;
      const above = open.find((box) => Math.abs(box.left - left) <= slack && Math.abs(box.right - x) <= slack);
      next.push({ left, right: x, top: above?.top ?? y, bottom: y + 1 });
      if (above) above.bottom = -1;
    }
    boxes.push(...open.filter((box) => box.bottom - box.top >= 6 * scale));
    open = next;
  }
  return boxes.filter((box) => widthOf(box) > (box.bottom - box.top) * 0.9 && standsAlone(box, raster, slack));
}

/** Not the scanner's border, part of a photo, or the black between the white letters of a banner. */
function standsAlone(box: Box, raster: Raster, slack: number): boolean {
  if (
    box.left < slack * 2 ||
    box.top < slack * 2 ||
    box.right > raster.width - slack * 2 ||
    box.bottom > raster.height - slack * 2
  )
    return false;
  const sides = [
    { ...box, left: box.left - slack * 2, right: box.left - slack },
    { ...box, left: box.right + slack, right: box.right + slack * 2 },
  ];
  const isPaper = (side: Box): boolean => {
    const { left, top, bottom } = pixelsOf(raster, side);
    let light = 0;
    for (let y = top; y < bottom; y++) if ((raster.pixels[y * raster.width + left] as number) > 170) light++;
    return light > (bottom - top) * 0.3;
  };
  const isBridged = (side: Box): boolean => {
    const wider =
      side.left < box.left ? { ...side, left: side.left - slack * 3 } : { ...side, right: side.right + slack * 3 };
    return [box.top - 1, box.bottom].every((y) => darkShare(raster, { ...wider, top: y, bottom: y + 1 }) > 0.5);
  };
  return sides.every(isPaper) && !sides.some(isBridged);
}

/** Adds a word that reads "[redacted]" for each box, which is in points, among the words that it stands beside. */
export function addRedactions(layer: Layer, boxes: Box[]): void {
  const size = usualSize(layer.words);
  for (const box of boxes.slice(0, 500)) {
    const isLevel = (word: Word): boolean => overlapDown(word, box) > (word.bottom - word.top) * 0.5;
    const distance = (word: Word): number => -overlapAcross(word, box);
    const beside = layer.words.filter(isLevel).sort((a, b) => distance(a) - distance(b))[0];
    if (beside?.text === REDACTED && distance(beside) < size) {
      Object.assign(beside, { left: Math.min(beside.left, box.left), right: Math.max(beside.right, box.right) });
      continue;
    }
    const isAlone = !beside || distance(beside) > size * 8;
    // A thick rule, or a logo.
    if (isAlone && (box.bottom - box.top < size * 0.8 || widthOf(box) < (box.bottom - box.top) * 1.5)) continue;
    const { baseline = box.top + size * 0.9, size: own = size, place } = isAlone ? {} : beside;
    const word = {
      ...box,
      top: baseline - own * 0.8,
      bottom: baseline + own * 0.2,
      text: REDACTED,
      baseline,
      size: own,
      place,
    };
    const near = isAlone
      ? layer.words.findLastIndex((other) => other.bottom < box.top + size * 0.3 && overlapAcross(other, box) > 0)
      : layer.words.indexOf(beside);
    const isBefore = !isAlone && box.left < beside.left;
    layer.words.splice(isBefore ? near : near + 1, 0, { ...word, corners: cornersOf(box, layer) });
  }
}
