import type { Rearrangement } from "../../board/view/arrangement.ts";
import type { Arrangement, Point, ViewerData, ViewNode, ViewSource } from "../data.ts";
import { pinsOf } from "../figure/frame.ts";
import { type Key, keyOf } from "../figure/key.ts";
import type { Subject } from "../figure/picture.ts";
import { type Scene, sceneOf } from "../figure/scene.ts";
import type { ViewLink } from "../links.ts";
import { applied, arrangementIn, asState } from "./arrangement.ts";
import { applyFilters, atTime, type Shown, windowOf, yearsOf } from "./filters.ts";
import { type Focus, focusOf } from "./focus.ts";
import { type Layout, layoutOf } from "./graph/layout.ts";
import type { Live } from "./live/api.ts";
import { hashOf, NO_FILTERS, NO_SELECTION, type Selection, type State, selectionOf, stateFrom } from "./state.ts";

/** Memoizes the last result: calls `make` again only when an input has changed. */
export function memoizeLast<Value>(): (inputs: unknown[], make: () => Value) => Value {
  let last: { inputs: unknown[]; value: Value } | undefined;
  return (inputs, make) => {
    if (!last || inputs.some((input, at) => input !== last?.inputs[at])) last = { inputs, value: make() };
    return last.value;
  };
}

/** The board's data, the reader's choices and the state derived from them. Every part of the page renders from this. */
export class Page {
  data: ViewerData;
  state: State;
  readonly live: Live | undefined;
  /** The ids of the memos that the reader has unfolded. */
  readonly opened = new Set<string>();
  readonly #listeners: (() => void)[] = [];
  readonly #whole = memoizeLast<Shown>();
  readonly #shown = memoizeLast<Shown>();
  readonly #years = memoizeLast<[number, number] | undefined>();
  readonly #focus = memoizeLast<Focus>();
  readonly #timeless = memoizeLast<Shown>();
  readonly #layout = memoizeLast<Layout>();
  readonly #arrangement = memoizeLast<Arrangement>();
  readonly #pins = memoizeLast<Map<number, Point>>();
  readonly #key = memoizeLast<Key>();
  #stored: Arrangement;
  readonly #scene = memoizeLast<Scene>();

  constructor(data: ViewerData, live?: Live) {
    this.data = data;
    this.live = live;
    this.#stored = data.arrangement;
    this.state = stateFrom(location.hash);
    this.#bringFocusIntoScene();
    addEventListener("hashchange", () => this.#show(stateFrom(location.hash)));
  }

  /** The board with no filter. */
  get whole(): Shown {
    return this.#whole([this.data], () => applyFilters(this.data, NO_FILTERS));
  }

  /** What passes the filters other than time. It decides the layout, so that nodes stay put as time moves. */
  get timeless(): Shown {
    const { hide, sources } = this.state;
    if (hide.length === 0 && !sources) return this.whole;
    return this.#timeless([this.data, JSON.stringify(hide), sources], () => applyFilters(this.data, this.state));
  }

  get shown(): Shown {
    const { since, until, undated } = this.state;
    const window = windowOf(this.state);
    if (!window) return this.timeless;
    const make = (): Shown => atTime(this.data, this.timeless, window, undated !== "drop");
    return this.#shown([this.timeless, since, until, undated], make);
  }

  /** The first and last year that any statement gives. */
  get years(): [number, number] | undefined {
    return this.#years([this.data], () => yearsOf(this.data));
  }

  get focus(): Focus {
    const inputs = [this.shown, JSON.stringify(selectionOf(this.state))];
    return this.#focus(inputs, () => focusOf(this.data, this.shown, this.state));
  }

  get layout(): Layout {
    const { around, size } = this.state;
    const inputs = [this.timeless, JSON.stringify(around), size];
    return this.#layout(inputs, () => layoutOf(this.data, this.timeless, this.state));
  }

  get scene(): Scene {
    const { layout, shown } = this;
    const { hidden } = this.arrangement;
    return this.#scene([layout, shown, JSON.stringify(hidden)], () =>
      sceneOf(layout.places, shown.links, (node) => hidden.includes(this.node(node).id), layout.around?.centres),
    );
  }

  get arrangement(): Arrangement {
    const { pin, omit, arranged } = this.state;
    const inputs = [this.#stored, JSON.stringify([pin, omit, arranged])];
    return this.#arrangement(inputs, () => (!this.live && arrangementIn(this.state)) || this.#stored);
  }

  get subject(): Subject {
    const { data, scene, shown, arrangement } = this;
    const pins = this.#pins([data, arrangement], () => pinsOf(data.nodes, arrangement));
    return { nodes: data.nodes, scene, linksByNode: shown.linksByNode, pins };
  }

  /** Colours stay the same when filters hide part of the first picture. */
  get key(): Key {
    return this.#key([this.layout, this.state.colour], () => {
      const [opened, drawn] = [new Set(this.data.opening.map(([node]) => node)), [...this.layout.places.keys()]];
      // When other nodes are drawn, colour by those drawn, or most would be grey.
      const coloured = drawn.every((node) => opened.has(node)) ? [...opened] : drawn;
      return keyOf(this.data.nodes, coloured, this.whole.linksByNode, this.state.colour);
    });
  }

  node(index: number): ViewNode {
    return this.data.nodes[index] as ViewNode;
  }

  source(index: number): ViewSource {
    return this.data.sources[index] as ViewSource;
  }

  /** Calls `listener` now, and after every change. */
  watch(listener: () => void): void {
    this.#listeners.push(listener);
    listener();
  }

  /** With "replace", Back skips this step. */
  go(change: Partial<State>, step: "push" | "replace" = "push"): void {
    this.#show({ ...this.state, ...change });
    if (hashOf(this.state) !== (location.hash || "#")) history[`${step}State`](null, "", hashOf(this.state));
  }

  /** A file keeps the change in its address, and the live page on the board. */
  rearrange(change: Rearrangement): void {
    const before = this.arrangement;
    if (!this.live) {
      this.go(asState(applied(before, change)));
      return;
    }
    const keep = (arrangement: Arrangement): void => {
      this.#stored = arrangement;
      this.#show(this.state);
    };
    keep(applied(before, change));
    const pin = change.pin?.map(([nodeId, [x, y]]) => ({ nodeId, x, y }));
    this.live.save("arrange", { ...change, pin }, () => keep(before));
  }

  select(selection: Partial<Selection>): void {
    this.go({ ...NO_SELECTION, ...selection });
  }

  selectNode(node: number): void {
    this.select({ node: this.node(node).id });
  }

  selectLink({ a, b }: ViewLink): void {
    this.select({ link: [this.node(a).id, this.node(b).id] });
  }

  replaceData(data: ViewerData): void {
    // Keep the layout when the nodes are unchanged, so that a review does not move them.
    const isSame =
      data.nodes.length === this.data.nodes.length && data.nodes.every(({ id }, at) => id === this.node(at).id);
    this.data = { ...data, opening: (isSame ? this.data : data).opening };
    this.#stored = data.arrangement;
    this.#show(this.state);
  }

  #show(state: State): void {
    this.state = state;
    this.#bringFocusIntoScene();
    for (const listener of this.#listeners) listener();
  }

  #bringFocusIntoScene(): void {
    const wanted = this.focus.nodes.filter((node) => this.shown.nodes.includes(node));
    if (wanted.every((node) => this.layout.places.has(node))) return;
    this.state = { ...this.state, around: wanted.map((node) => this.node(node).id) };
  }
}
