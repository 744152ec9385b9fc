import type { Point } from "../data.ts";
import { linksAmong, linksByNode, otherEnd, type ViewLink } from "../links.ts";
import { evenOut } from "./even-out.ts";
import { boundsOf, seededRandom } from "./geometry.ts";
import { relax, type Spring, spread, stressOf, targetDistances } from "./stress.ts";
import { untangle } from "./untangle.ts";

type Drawing = Map<number, Point>;
/** "thorough" tries several starts and keeps the clearest; "quick" is for the page. */
type Effort = "thorough" | "quick";

const WIDTH_TO_HEIGHT = 1.4;
const CROWDED = 24;
const MAX_UNTANGLED_LINKS = 250;

/** The strongest links that keep each component connected: Kruskal's maximum spanning forest. */
function spanningLinks(links: ViewLink[]): ViewLink[] {
  const parents = new Map<number, number>();
  const rootOf = (node: number): number => (parents.has(node) ? rootOf(parents.get(node) as number) : node);
  return links.filter(({ a, b }) => rootOf(a) !== rootOf(b) && parents.set(rootOf(a), rootOf(b)));
}

/** The links that shape a dense graph's layout: a few of each node's strongest. `links` must be strongest first. */
export function backboneOf(links: ViewLink[]): Set<ViewLink> {
  const byNode = linksByNode(links);
  if (links.length <= (byNode.size > 40 ? 1.5 : 2.2) * byNode.size) return new Set(links);
  const perNode = byNode.size > 40 ? 1 : 2;
  return new Set([...spanningLinks(links), ...[...byNode.values()].flatMap((own) => own.slice(0, perNode))]);
}

function connectedParts(nodes: number[], links: ViewLink[]): number[][] {
  const byNode = linksByNode(links);
  const unseen = new Set(nodes);
  const parts: number[][] = [];
  for (const first of unseen) {
    const part = [first];
    unseen.delete(first);
    for (const node of part) {
      for (const link of byNode.get(node) ?? [])
        if (unseen.delete(otherEnd(link, node))) part.push(otherEnd(link, node));
    }
    parts.push(part);
  }
  return parts.sort((a, b) => b.length - a.length);
}

/** Rotates the points so that their widest axis is horizontal. */
function rotateToHorizontal(points: Point[]): Point[] {
  const mean = (value: (point: Point) => number): number =>
    points.reduce((sum, it) => sum + value(it), 0) / points.length;
  const [cx, cy] = [mean(([x]) => x), mean(([, y]) => y)];
  const tilt = mean(([x, y]) => 2 * (x - cx) * (y - cy));
  const angle =
    Math.atan2(
      tilt,
      mean(([x, y]) => (x - cx) ** 2 - (y - cy) ** 2),
    ) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return points.map(([x, y]) => [x * cos + y * sin, y * cos - x * sin]);
}

function drawPart(nodes: number[], links: ViewLink[], effort: Effort): Drawing {
  const drawing: Drawing = new Map(nodes.map((node) => [node, [0, 0]]));
  const points = [...drawing.values()];

  const strongest = links[0]?.strength ?? 1;
  const backbone = backboneOf(links);
  const springs = links.map((link): Spring => {
    const [from = [0, 0], to = [0, 0]] = [drawing.get(link.a), drawing.get(link.b)];
    return { from, to, weight: backbone.has(link) ? Math.sqrt(link.strength / strongest) : 0 };
  });

  const shaping = springs.filter(({ weight }) => weight > 0);
  const targets = targetDistances(points, springs);
  const starts = effort === "thorough" ? Math.min(8, Math.ceil(180 / nodes.length)) : 1;
  const canUntangle = shaping.length <= MAX_UNTANGLED_LINKS / (effort === "thorough" ? 1 : 2);
  let best = { cost: Number.POSITIVE_INFINITY, points };
  for (let seed = 1; seed <= starts; seed++) {
    const random = seededRandom(seed);
    relax(points, targets, random);
    spread(targets, 0.55);
    const cost = canUntangle ? untangle(points, shaping, targets, random) : stressOf(targets);
    if (cost < best.cost) best = { cost, points: rotateToHorizontal(points) };
  }
  const places = nodes.length > CROWDED ? evenOut(best.points, WIDTH_TO_HEIGHT) : best.points;
  return new Map(nodes.map((node, index) => [node, places[index] ?? [0, 0]]));
}

/** Sets drawings side by side in rows. */
function pack(parts: Drawing[]): Drawing {
  const [gapX, gapY] = [1.3, 0.7];
  const boxes = parts.map((part) => ({ part, ...boundsOf([...part.values()]) }));
  const area = boxes.reduce((sum, { width, height }) => sum + (width + gapX) * (height + gapY), 0);
  const rowWidth = Math.max(Math.sqrt(area * WIDTH_TO_HEIGHT) - gapX, ...boxes.map(({ width }) => width));
  const round = (value: number): number => Math.round(value * 1000) / 1000;
  const packed: Drawing = new Map();
  let [x, y, rowHeight] = [0, 0, 0];
  for (const { part, left, top, width, height } of boxes) {
    if (x > 0 && x + width > rowWidth) [x, y, rowHeight] = [0, y + rowHeight + gapY, 0];
    for (const [node, point] of part) packed.set(node, [round(point[0] - left + x), round(point[1] - top + y)]);
    x += width + gapX;
    rowHeight = Math.max(rowHeight, height);
  }
  return packed;
}

/** Where each node goes, in units of about one link's length. The same input always gives the same picture. */
export function arrange(nodes: number[], links: ViewLink[], effort: Effort): Drawing {
  return pack(connectedParts(nodes, links).map((part) => drawPart(part, linksAmong(part, links), effort)));
}
