// What the page is given. The page imports this file, so it must stay free of Node's modules.
import type { Evidence, Memo, Meta, Stance } from "../board/records.ts";

export type Point = [x: number, y: number];

export interface ViewNode {
  id: string;
  name: string;
  aliases: string[];
  kind?: string;
  meta: Meta;
  /** 0 is the largest. Absent for a node with no links. */
  community?: number;
  private?: true;
}

export interface ViewSource {
  id: string;
  title: string;
  /** Only ever http(s). */
  url?: string;
  /** The site, or the file's name. */
  origin: string;
  author?: string;
  publishedAt?: string;
  publisher?: string;
  licence?: string;
  fetchedAt?: string;
  snapshotUrl?: string;
  snapshotAt?: string;
  language?: string;
  /** Shared by copies of one text. Absent when the source has no text. */
  witness?: number;
  private?: true;
  /** Its original pages may be shown. */
  hasPages?: true;
  /** Only when whole sources were asked for. */
  text?: string;
}

export interface Excerpt extends Omit<Evidence, "fodderId"> {
  before?: string;
  after?: string;
  page?: number;
  /** Where the quote names the memo's targets. */
  names?: [start: number, end: number][];
}

/** What one source says in one place. A lead has one for each passage. */
export interface ViewStatement {
  /** An index into `sources`. */
  source?: number;
  /** Its own fields, where they are not the memo's. */
  meta?: Meta;
  excerpts: Excerpt[];
  /** The disputed fields for which it gives another value than the memo shows. */
  differs?: string[];
  doubt?: string;
  /** It came after the memo's verdict. */
  unreviewed?: true;
  /** Its words are a quoted reply or a forward. */
  repeated?: true;
}

export interface ViewMemo {
  id: string;
  /** Indexes into `nodes`. */
  targets: number[];
  kind?: string;
  meta: Meta;
  /** YYYY, YYYY-MM or YYYY-MM-DD. */
  date?: string;
  stance: Stance;
  symmetric: boolean;
  lead: boolean;
  grouping: Memo["grouping"];
  /** For a lead: how often and how closely the two are named, against how common each is. From 0 to 1. */
  weight?: number;
  madeBy: string;
  review: Memo["review"];
  /** The one whose fields the memo shows comes first. */
  statements: ViewStatement[];
  /** How many quotes the board holds, context aside. For a lead it may be more than `statements` has. */
  quoteCount: number;
}

/** What a reader has done to the graph, by node id. */
export interface Arrangement {
  /** In per cent of the frame's width and height. */
  pins: [nodeId: string, at: Point][];
  hidden: string[];
}

export interface ViewerData {
  title: string;
  writtenAt: string;
  nodes: ViewNode[];
  memos: ViewMemo[];
  sources: ViewSource[];
  /** For a kind of memo, what each of its targets is. */
  roles: [kind: string, roles: string[]][];
  /** The node positions in the initial graph. */
  opening: [node: number, at: Point][];
  /** The one that is stored on the board. */
  arrangement: Arrangement;
  /** PNGs of the original pages in base64, by `stripKey`. The live page asks for each instead. */
  strips?: Record<string, string>;
}

/** Ties between links fall by the order of the memos, so the file, the live page and the figure must share one. */
export function inIdOrder(memos: ViewMemo[]): ViewMemo[] {
  return memos.sort((a, b) => (a.id < b.id ? -1 : 1));
}

export function stripKey(source: number, { start, end }: Excerpt): string {
  return `${source}:${start}:${end}`;
}
