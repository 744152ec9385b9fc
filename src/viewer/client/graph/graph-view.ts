import type { Point } from "../../data.ts";
import { pinAt } from "../../figure/frame.ts";
import { button, fill, h, svg } from "../dom.ts";
import { memoizeLast, type Page } from "../page.ts";
import { Camera, type Held } from "./camera.ts";
import { Drawing, type Figure } from "./drawing.ts";
import { figureTools } from "./figure-tools.ts";
import { addRovingFocus } from "./keyboard.ts";
import { legend } from "./legend.ts";
import { sceneNote } from "./scene-note.ts";
import { showTooltip } from "./tooltip.ts";

const ZOOM_STEP = 1.6;
const NUDGES: Record<string, Point> = {
  ArrowLeft: [-12, 0],
  ArrowRight: [12, 0],
  ArrowUp: [0, -12],
  ArrowDown: [0, 12],
};

export function graphView(page: Page): HTMLElement {
  const surface = svg("svg", {
    class: "graph",
    role: "application",
    "aria-label": "The graph. The table lists the same links.",
  });
  const tooltip = h("div", { class: "tooltip", hidden: true, "aria-hidden": "true" });
  const note = h("p", "scene-note");
  const legendBox = h("div", { class: "legend", role: "group", "aria-label": "Legend" });
  const tools = h("p", "figure-tools");
  const drawings = memoizeLast<Drawing>();
  const [whenMoved, whenChanged, whenRestyled] = [memoizeLast<void>(), memoizeLast<void>(), memoizeLast<void>()];
  const whenNodesChanged = memoizeLast<void>();
  const camera = new Camera(surface, () => requestAnimationFrame(paint), grab);
  let hovered: Figure | undefined;
  let dragged: { node: number; pin: Point } | undefined;

  const choose = (figure: Figure): void =>
    "node" in figure ? page.selectNode(figure.node) : page.selectLink(figure.link);

  function hover(figure?: Figure, at?: Point): void {
    hovered?.element.classList.remove("hovered");
    hovered = figure;
    figure?.element.classList.add("hovered");
    surface.classList.toggle("pointing", figure !== undefined);
    tooltip.hidden = true;
    if (figure && at && !figure.element.hasAttribute("aria-current"))
      showTooltip(tooltip, page, figure, at, camera.frame);
  }

  function reach(figure: Figure): void {
    const [x, y] = figure.at;
    camera.reveal([x, y]);
    hover(figure, [x + camera.pan[0], y + camera.pan[1]]);
  }

  function drawing(): Drawing {
    return drawings([page.scene], () => {
      const made = new Drawing(page);
      for (const figures of [made.nodes, made.links]) addRovingFocus<Figure>(figures, { focus: reach, choose });
      fill(surface, made.element);
      // Keep the pan and zoom when a filter or a review leaves the same nodes.
      whenNodesChanged([[...page.scene.places.keys()].join()], () => camera.reset());
      return made;
    });
  }

  function paint(): void {
    const [width, height] = camera.frame;
    if (width === 0 || height === 0) return;
    const current = drawing();
    const geometry = [current, width, height, camera.zoom, page.key, page.subject.pins, dragged];
    const pins = new Map(page.subject.pins);
    if (dragged) pins.set(dragged.node, dragged.pin);
    whenMoved(geometry, () => current.draw([width, height], camera.zoom, page.key, pins));
    whenChanged([...geometry, page.focus], () => current.highlight());
    current.element.setAttribute("transform", `translate(${camera.pan})`);
    surface.classList.toggle("zoomed", camera.zoom > 1);
  }

  function figureAt(event: MouseEvent): Figure | undefined {
    const { nodes, links } = drawing();
    const target = event.target instanceof Node ? event.target : null;
    const named = nodes.find(({ label, element }) => label.contains(target) || element.contains(target));
    // A screen reader's click has a target but no coordinates.
    if (named || (event.type === "click" && event.detail === 0))
      return named ?? links.find((it) => it.element.contains(target));
    return drawing().figureNear(camera.inPicture(event), matchMedia("(pointer: coarse)").matches ? 18 : 10);
  }

  function pinFor([x, y]: Point): Point {
    return pinAt([x / camera.zoom, y / camera.zoom], camera.frame);
  }

  function grab(event: PointerEvent): Held | undefined {
    const figure = figureAt(event);
    if (!figure || !("node" in figure)) return undefined;
    const { node, at } = figure;
    const start = camera.inPicture(event);
    return {
      move([x, y]) {
        dragged = { node, pin: pinFor([at[0] + x - start[0], at[1] + y - start[1]]) };
        requestAnimationFrame(paint);
      },
      drop() {
        const pin = dragged?.pin;
        dragged = undefined;
        if (pin) page.rearrange({ pin: [[page.node(node).id, pin]] });
      },
    };
  }

  surface.addEventListener("keydown", (event) => {
    const figure = drawing().nodes.find(({ element }) => element === event.target);
    const by = event.shiftKey && NUDGES[event.key];
    if (!figure || !by) return;
    event.preventDefault();
    page.rearrange({ pin: [[page.node(figure.node).id, pinFor([figure.at[0] + by[0], figure.at[1] + by[1]])]] });
  });
  surface.addEventListener("click", (event) => {
    if (camera.wasDragged && event.detail > 0) return;
    const figure = figureAt(event);
    if (figure) choose(figure);
    else page.select({});
  });
  surface.addEventListener("pointermove", (event) => {
    hover(event.pointerType === "touch" || event.buttons > 0 ? undefined : figureAt(event), camera.inFrame(event));
  });
  surface.addEventListener("pointerleave", () => hover());
  const zoomButtons = h(
    "div",
    "zoom",
    button({ "aria-label": "Zoom in" }, () => camera.zoomBy(ZOOM_STEP), "+"),
    button({ "aria-label": "Zoom out" }, () => camera.zoomBy(1 / ZOOM_STEP), "−"),
    button({ class: "fit", "aria-label": "Fit the whole picture" }, () => camera.reset(), "Fit"),
  );
  const frame = h("div", "frame", surface, zoomButtons, tooltip);
  frame.addEventListener("focusout", () => hover());
  new ResizeObserver(() => {
    camera.zoomBy(1);
    paint();
  }).observe(frame);

  page.watch(() => {
    if (page.state.view !== "graph") return;
    whenRestyled([page.scene, page.key, page.arrangement], () => {
      fill(tools, figureTools(page));
      fill(note, sceneNote(page));
      // A shorter legend would enlarge the frame, and move the nodes as the slider moves.
      legendBox.style.minHeight = page.shown === page.timeless ? "" : `${legendBox.getBoundingClientRect().height}px`;
      fill(legendBox, legend(page, page.key));
    });
    hover();
    paint();
    const { focus } = page;
    const chosen =
      focus.kind === "node"
        ? drawing().nodes.find((it) => it.node === focus.node)
        : drawing().links.find((it) => it.link === focus.links[0]);
    if (chosen) camera.reveal(chosen.at);
  });
  return h("div", "graph-view", h("div", "graph-head", note, tools), frame, legendBox);
}
