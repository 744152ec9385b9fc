/** A grey picture, a byte a pixel, row by row from the top. 0 is black. */
export interface Raster {
  width: number;
  height: number;
  pixels: Uint8Array;
}

/** `top` is less than `bottom`. */
export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** Quarter turns clockwise, from 0 to 3. */
export type Turns = number;

export function boxAround(boxes: Box[]): Box {
  const all = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  for (const { left, top, right, bottom } of boxes) {
    all.left = Math.min(all.left, left);
    all.top = Math.min(all.top, top);
    all.right = Math.max(all.right, right);
    all.bottom = Math.max(all.bottom, bottom);
  }
  return all;
}

export function scaledBox({ left, top, right, bottom }: Box, x: number, y: number = x): Box {
  return { left: left * x, top: top * y, right: right * x, bottom: bottom * y };
}

/** Where a box ends up when a page of this width and height is turned. */
export function turnedBox({ left, top, right, bottom }: Box, turns: Turns, width: number, height: number): Box {
  if (turns === 1) return { left: height - bottom, top: left, right: height - top, bottom: right };
  if (turns === 2) return { left: width - right, top: height - bottom, right: width - left, bottom: height - top };
  if (turns === 3) return { left: top, top: width - right, right: bottom, bottom: width - left };
  return { left, top, right, bottom };
}

/** The whole pixels that a box touches. */
export function pixelsOf({ width, height }: Raster, box: Box): Box {
  const within = (value: number, most: number): number => Math.max(0, Math.min(most, value));
  return {
    left: within(Math.floor(box.left), width),
    top: within(Math.floor(box.top), height),
    right: within(Math.ceil(box.right), width),
    bottom: within(Math.ceil(box.bottom), height),
  };
}

export function fill(raster: Raster, box: Box, grey: number): void {
  const { left, top, right, bottom } = pixelsOf(raster, box);
  for (let y = top; y < bottom; y++) raster.pixels.fill(grey, y * raster.width + left, y * raster.width + right);
}

export function cropped(raster: Raster, box: Box): Raster {
  const { left, top, right, bottom } = pixelsOf(raster, box);
  const [width, height] = [right - left, bottom - top];
  const pixels = new Uint8Array(width * height);
  for (let y = top; y < bottom; y++) {
    pixels.set(raster.pixels.subarray(y * raster.width + left, y * raster.width + right), (y - top) * width);
  }
  return { width, height, pixels };
}

export function turned(raster: Raster, turns: Turns): Raster {
  if (turns === 0) return raster;
  const { width, height, pixels } = raster;
  if (turns === 2) return { width, height, pixels: pixels.toReversed() };
  const result = new Uint8Array(pixels.length);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const to = turns === 1 ? x * height + height - 1 - y : (width - 1 - x) * height + y;
      result[to] = pixels[y * width + x] as number;
    }
  }
  return { width: height, height: width, pixels: result };
}

/** Bilinear, and in halves when it shrinks much, so that thin strokes are not skipped. */
export function resized(raster: Raster, xScale: number, yScale: number = xScale): Raster {
  if (xScale === 1 && yScale === 1) return raster;
  if (xScale < 0.5 && yScale < 0.5) return resized(resized(raster, 0.5), xScale * 2, yScale * 2);
  const width = Math.max(1, Math.round(raster.width * xScale));
  const height = Math.max(1, Math.round(raster.height * yScale));
  const pixels = new Uint8Array(width * height);
  const source = raster.pixels;
  for (let y = 0; y < height; y++) {
    const atY = Math.max(0, ((y + 0.5) * raster.height) / height - 0.5);
    const upper = Math.floor(atY) * raster.width;
    const lower = Math.min(Math.floor(atY) + 1, raster.height - 1) * raster.width;
    const down = atY - Math.floor(atY);
    for (let x = 0; x < width; x++) {
      const atX = Math.max(0, ((x + 0.5) * raster.width) / width - 0.5);
      const left = Math.floor(atX);
      const right = Math.min(left + 1, raster.width - 1);
      const across = atX - left;
      const above = (source[upper + left] as number) * (1 - across) + (source[upper + right] as number) * across;
      const below = (source[lower + left] as number) * (1 - across) + (source[lower + right] as number) * across;
      pixels[y * width + x] = above * (1 - down) + below * down + 0.5;
    }
  }
  return { width, height, pixels };
}

/** An uncompressed file for Tesseract. Pure black and white goes a bit a pixel, which spares it the search for ink. */
export function pnmOf({ width, height, pixels }: Raster): Buffer {
  const stride = Math.ceil(width / 8);
  const bits = Buffer.alloc(stride * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0, at = y * width; x < width; x++, at++) {
      const grey = pixels[at];
      if (grey === 255) continue;
      if (grey !== 0) return Buffer.concat([Buffer.from(`P5\n${width} ${height}\n255\n`), pixels]);
      bits[y * stride + (x >> 3)] = (bits[y * stride + (x >> 3)] as number) | (128 >> (x & 7));
    }
  }
  return Buffer.concat([Buffer.from(`P4\n${width} ${height}\n`), bits]);
}

/** As a colour looks on white paper. */
export function greyOf(red: number, green: number, blue: number, alpha: number): number {
  return 255 - ((255 - ((red * 77 + green * 150 + blue * 29) >> 8)) * alpha) / 255;
}
