import type { Point } from "../../data.ts";
import { distance } from "../../layout/geometry.ts";

const MAX_ZOOM = 8;
const DRAG_THRESHOLD = 5;

/** Something that the pointer holds. It is given points of the picture. */
export interface Held {
  move(to: Point): void;
  drop(): void;
}

/** Panning and zooming, by drag, wheel and pinch. The picture cannot be pushed out of its frame. */
export class Camera {
  zoom = 1;
  pan: Point = [0, 0];
  /** True from the start of a drag until the next press, so that its closing click can be ignored. */
  wasDragged = false;
  readonly #surface: SVGSVGElement;
  readonly #onMove: () => void;
  readonly #pointers = new Map<number, Point>();
  #held: Held | undefined;

  constructor(surface: SVGSVGElement, onMove: () => void, grab: (event: PointerEvent) => Held | undefined) {
    this.#surface = surface;
    this.#onMove = onMove;
    surface.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
    surface.addEventListener("pointerdown", (event) => {
      this.wasDragged = false;
      if (event.button !== 0) return;
      this.#release();
      if (this.#pointers.size === 0) this.#held = grab(event);
      this.#pointers.set(event.pointerId, this.inFrame(event));
    });
    surface.addEventListener("pointermove", (event) => this.#drag(event));
    for (const type of ["pointerup", "pointercancel", "pointerleave"] as const) {
      surface.addEventListener(type, (event) => {
        this.#pointers.delete(event.pointerId);
        this.#release();
      });
    }
  }

  get frame(): Point {
    const { width, height } = this.#surface.getBoundingClientRect();
    return [width, height];
  }

  inFrame(event: MouseEvent): Point {
    const { left, top } = this.#surface.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  }

  inPicture(event: MouseEvent): Point {
    const [x, y] = this.inFrame(event);
    return [x - this.pan[0], y - this.pan[1]];
  }

  zoomBy(factor: number, [x, y]: Point = [this.frame[0] / 2, this.frame[1] / 2]): void {
    const zoom = Math.max(1, Math.min(MAX_ZOOM, this.zoom * factor));
    const change = zoom / this.zoom;
    this.zoom = zoom;
    this.#panTo(x - (x - this.pan[0]) * change, y - (y - this.pan[1]) * change);
  }

  reset(): void {
    this.zoomBy(0);
  }

  /** Centres on a point of the picture, unless it is in sight already. */
  reveal([x, y]: Point): void {
    const [width, height] = this.frame;
    const [left, top] = [x + this.pan[0], y + this.pan[1]];
    if (left < 0 || top < 0 || left > width || top > height) this.#panTo(width / 2 - x, height / 2 - y);
  }

  #release(): void {
    const held = this.#held;
    this.#held = undefined;
    held?.drop();
  }

  #panTo(x: number, y: number): void {
    const [width, height] = this.frame;
    const within = (value: number, size: number): number => Math.min(0, Math.max(size * (1 - this.zoom), value));
    this.pan = [within(x, width), within(y, height)];
    this.#onMove();
  }

  #wheel(event: WheelEvent): void {
    // On a narrow screen the wheel scrolls the page. A pinch on a trackpad comes with ctrlKey.
    if (!event.ctrlKey && document.documentElement.scrollHeight > innerHeight) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    this.zoomBy(Math.exp(-pixels / (event.ctrlKey ? 120 : 500)), this.inFrame(event));
  }

  #drag(event: PointerEvent): void {
    const [before, now] = [this.#pointers.get(event.pointerId), this.inFrame(event)];
    if (!before || (!this.wasDragged && distance(before, now) < DRAG_THRESHOLD)) return;
    this.wasDragged = true;
    this.#surface.setPointerCapture(event.pointerId);
    this.#pointers.set(event.pointerId, now);
    const other = [...this.#pointers.values()].find((point) => point !== now);
    if (this.#held) this.#held.move(this.inPicture(event));
    else if (other) this.zoomBy(distance(now, other) / (distance(before, other) || 1), other);
    else this.#panTo(this.pan[0] + now[0] - before[0], this.pan[1] + now[1] - before[1]);
  }
}
