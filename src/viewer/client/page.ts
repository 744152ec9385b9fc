import type { ViewerData, ViewNode, ViewSource } from "../data.ts";
import type { ViewLink } from "../links.ts";
import { applyFilters, type Shown, yearsOf } from "./filters.ts";
import { type Focus, focusOf } from "./focus.ts";
import { type Scene, sceneOf } from "./graph/scene.ts";
import type { Live } from "./live/api.ts";
import {
  filtersOf,
  hashOf,
  NO_FILTERS,
  NO_SELECTION,
  type Selection,
  type State,
  selectionOf,
  stateFrom,
} from "./state.ts";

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
  readonly #scene = memoizeLast<Scene>();

  constructor(data: ViewerData, live?: Live) {
    this.data = data;
    this.live = live;
    this.state = stateFrom(location.hash);
    this.#bringFocusIntoScene();
    addEventListener("hashchange", () => this.#show(stateFrom(location.hash)));
  }

  /** The board with no filter. */
  get whole(): Shown {
    return this.#whole([this.data], () => applyFilters(this.data, NO_FILTERS));
  }

  get shown(): Shown {
    const filters = JSON.stringify(filtersOf(this.state));
    if (filters === JSON.stringify(NO_FILTERS)) return this.whole;
    return this.#shown([this.data, filters], () => applyFilters(this.data, this.state));
  }

  /** The first and last year that any statement gives. */
  get years(): [number, number] | undefined {
    return this.#years([this.data], () => yearsOf(this.data));
  }

  get focus(): Focus {
    const inputs = [this.shown, JSON.stringify(selectionOf(this.state))];
    return this.#focus(inputs, () => focusOf(this.data, this.shown, this.state));
  }

  get scene(): Scene {
    const { around, size } = this.state;
    return this.#scene([this.shown, JSON.stringify(around), size], () => sceneOf(this.data, this.shown, this.state));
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

  go(change: Partial<State>): void {
    this.#show({ ...this.state, ...change });
    if (hashOf(this.state) !== (location.hash || "#")) history.pushState(null, "", hashOf(this.state));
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
    this.#show(this.state);
  }

  #show(state: State): void {
    this.state = state;
    this.#bringFocusIntoScene();
    for (const listener of this.#listeners) listener();
  }

  #bringFocusIntoScene(): void {
    const wanted = this.focus.nodes.filter((node) => this.shown.nodes.includes(node));
    if (wanted.every((node) => this.scene.places.has(node))) return;
    this.state = { ...this.state, around: wanted.map((node) => this.node(node).id) };
  }
}
