// Turns the layout's places and a reader's pins into pixels.
import type { Arrangement, Point, ViewNode } from "../data.ts";
import { boundsOf, distance } from "../layout/geometry.ts";
import { towards } from "./curves.ts";

const MAX_PIXELS_PER_UNIT = 260;
const MAX_STRETCH = 1.7;
const ROOM_AROUND_PIN = 30;

/** A tall frame shows the picture turned upright. */
function upright([x, y]: Point, [width, height]: Point): Point {
  return height > width * 1.1 ? [y, x] : [x, y];
}

/** The pin for a point of the frame. */
export function pinAt([x, y]: Point, frame: Point): Point {
  const share = (value: number, size: number): number =>
    Math.min(98, Math.max(2, Math.round((value / size) * 1e3) / 10));
  return upright([share(x, frame[0]), share(y, frame[1])], frame);
}

/** Scales the places to fill a frame. Pinned nodes go where they are pinned, and others make room for them. */
export function fitToFrame(places: Map<number, Point>, pins: Map<number, Point>, frame: Point): Map<number, Point> {
  const [width, height] = frame;
  const turned = [...places].map(([node, point]): [number, Point] => [node, upright(point, frame)]);
  const bounds = boundsOf(turned.map(([, point]) => point));
  const scaleX = Math.min(MAX_PIXELS_PER_UNIT, (width - 2 * Math.min(90, width * 0.11)) / bounds.width);
  const scaleY = Math.min(MAX_PIXELS_PER_UNIT, (height - 2 * Math.min(46, height * 0.08)) / bounds.height);
  const [kx, ky] = [Math.min(scaleX, scaleY * MAX_STRETCH), Math.min(scaleY, scaleX * MAX_STRETCH)];
  const [cx, cy] = [bounds.left + bounds.width / 2, bounds.top + bounds.height / 2];
  const pinned = new Map<number, Point>();
  for (const [node, pin] of pins) {
    const [x, y] = upright(pin, frame);
    if (places.has(node)) pinned.set(node, [(x / 100) * width, (y / 100) * height]);
  }
  const clearOfPins = (point: Point): Point =>
    [...pinned.values()].reduce(
      (at, pin) => (distance(at, pin) < ROOM_AROUND_PIN ? towards(pin, at, ROOM_AROUND_PIN) : at),
      point,
    );
  return new Map(
    turned.map(([node, [x, y]]) => [
      node,
      pinned.get(node) ?? clearOfPins([width / 2 + (x - cx) * kx, height / 2 + (y - cy) * ky]),
    ]),
  );
}

/** The arrangement's pins by the index of their node. */
export function pinsOf(nodes: ViewNode[], { pins }: Arrangement): Map<number, Point> {
  const byId = new Map(pins);
  const found = new Map<number, Point>();
  for (const [index, { id }] of byId.size > 0 ? nodes.entries() : []) {
    const pin = byId.get(id);
    if (pin) found.set(index, pin);
  }
  return found;
}
