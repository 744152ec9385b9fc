const VIEWS = ["graph", "table", "timeline", "candidates", "duplicates"] as const;
export type View = (typeof VIEWS)[number];

export interface Selection {
  node: string;
  /** The ids of its two ends. */
  link: string[];
  memo: string;
  /** The ids of the two nodes to connect. */
  path: string[];
}

export interface Filters {
  /** Such as "kind:married", "node:person", "standing:lead" and "review:unreviewed". */
  hide: string[];
  since: string;
  until: string;
  /** "drop" hides the undated memos while a time is set. */
  undated: string;
  /** The fewest independent sources that a memo may have. */
  sources: string;
}

/** The state kept in the URL fragment. An empty value means not set. */
export interface State extends Selection, Filters {
  view: View;
  /** The nodes whose neighbourhood is drawn in place of the whole. */
  around: string[];
  /** How many nodes of a large board are drawn. */
  size: string;
  colour: string;
  /** Pinned nodes, each as "ID,X,Y". */
  pin: string[];
  /** The ids of the nodes that are hidden from the graph. */
  omit: string[];
  /** Set once `pin` and `omit` take the place of the arrangement that the file came with. */
  arranged: string;
}

export const NO_SELECTION: Selection = { node: "", link: [], memo: "", path: [] };
export const NO_FILTERS: Filters = { hide: [], since: "", until: "", undated: "", sources: "" };
const BLANK: State = {
  ...NO_SELECTION,
  ...NO_FILTERS,
  view: "graph",
  around: [],
  size: "",
  colour: "",
  pin: [],
  omit: [],
  arranged: "",
};

export function stateFrom(hash: string): State {
  const parameters = new URLSearchParams(hash.slice(1));
  const entries = Object.entries(BLANK).map(([key, blank]) => [
    key,
    Array.isArray(blank) ? parameters.getAll(key) : (parameters.get(key) ?? ""),
  ]);
  return { ...Object.fromEntries(entries), view: VIEWS.find((view) => view === parameters.get("view")) ?? "graph" };
}

export function hashOf(state: State): string {
  const entries = Object.entries({ ...state, view: state.view === "graph" ? "" : state.view });
  const pairs = entries.flatMap(([key, value]) => [value].flat().flatMap((item) => (item ? [[key, item]] : [])));
  return `#${new URLSearchParams(pairs)}`;
}

export function selectionOf({ node, link, memo, path }: Selection): Selection {
  return { node, link, memo, path };
}
