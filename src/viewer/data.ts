// What the page is given. The page imports this file, so it must stay free of Node's modules.
import type { Memo, Meta, Stance } from "../board/records.ts";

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
  fetchedAt?: string;
  snapshotUrl?: string;
  snapshotAt?: string;
  language?: string;
  /** Shared by copies of one text. Absent when the source has no text. */
  witness?: number;
  private?: true;
  /** Only when whole sources were asked for. */
  text?: string;
}

export interface Excerpt {
  before: string;
  quote: string;
  after: string;
  /** Where the quote starts in the stored text. */
  start: number;
  page?: number;
  /** Where the quote names the memo's targets. */
  names: [start: number, end: number][];
}

export interface ViewCitation {
  /** An index into `sources`. */
  source: number;
  excerpt?: Excerpt;
  /** The fields for which this source gives another value than the memo shows. */
  differs?: Meta;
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
  /** For a lead: how often and how closely the two are named, against how common each is. From 0 to 1. */
  weight?: number;
  madeBy: string;
  review: Memo["review"];
  citations: ViewCitation[];
  /** How many quotes the board holds, which may be more than `citations` has. */
  quoteCount: number;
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
}
