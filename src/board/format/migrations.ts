import { fodder } from "./v1/fodder.ts";
import { identity } from "./v1/identity.ts";
import { memos } from "./v1/memos.ts";
import { nodes } from "./v1/nodes.ts";
import { reading } from "./v1/reading.ts";
import { searches } from "./v1/searches.ts";
import { work } from "./v1/work.ts";
import { claims } from "./v2/claims.ts";
import { documents } from "./v2/documents.ts";
import { figure } from "./v2/figure.ts";
import { names } from "./v2/names.ts";
import { registers } from "./v2/registers.ts";
import { scale } from "./v2/scale.ts";
import { scans } from "./v2/scans.ts";
import { sources } from "./v2/sources.ts";
import { splits } from "./v2/splits.ts";
import { ranks } from "./v3/ranks.ts";

/** Entry N takes a board from format N to N + 1. A released entry never changes: add another. */
export const MIGRATIONS: readonly string[] = [
  [work, nodes, fodder, memos, reading, searches, identity].join("\n"),
  [sources, claims, names, scans, documents, registers, splits, figure, scale].join("\n"),
  ranks,
];
