import { fodder } from "./v1/fodder.ts";
import { identity } from "./v1/identity.ts";
import { memos } from "./v1/memos.ts";
import { nodes } from "./v1/nodes.ts";
import { reading } from "./v1/reading.ts";
import { searches } from "./v1/searches.ts";
import { work } from "./v1/work.ts";

/** Entry N takes a board from format N to N + 1. A released entry never changes: add another. */
export const MIGRATIONS: readonly string[] = [[work, nodes, fodder, memos, reading, searches, identity].join("\n")];
