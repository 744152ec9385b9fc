import type { Operation } from "../operation.ts";
import { brokers, central, communities } from "./analysis.ts";
import { withTime } from "./as-of.ts";
import { changes } from "./changes.ts";
import { neighbours, path } from "./connections.ts";
import { exportOperation } from "./export.ts";
import { find } from "./find.ts";
import { memos, nodes } from "./lists.ts";
import { source, sources } from "./sources.ts";
import { sql } from "./sql.ts";
import { statements } from "./statements.ts";

export const queryOperations: Operation[] = [
  nodes,
  withTime(memos),
  statements,
  withTime(neighbours),
  withTime(path),
  withTime(central),
  withTime(brokers),
  withTime(communities),
  sources,
  source,
  find,
  changes,
  sql,
  exportOperation,
];
