import { CorkboardError } from "../errors.ts";
import { oneLine } from "../text/printable.ts";
import { boardOperations } from "./board/index.ts";
import { documentOperations } from "./documents/index.ts";
import { extractOperations } from "./extract/index.ts";
import { identityOperations } from "./identity/index.ts";
import { importOperations } from "./import/index.ts";
import { maintenanceOperations } from "./maintenance/index.ts";
import type { Operation } from "./operation.ts";
import { pairOperations } from "./pairs/index.ts";
import { queryOperations } from "./query/index.ts";
import { reviewOperations } from "./review/index.ts";
import { scrapeOperations } from "./scrape/index.ts";
import { viewOperations } from "./view/index.ts";
import { webOperations } from "./web/index.ts";

/** Everything corkboard does. Commands, tools, routes and the reference all come from this table. */
export const OPERATIONS: Operation[] = [
  ...boardOperations,
  ...documentOperations,
  ...importOperations,
  ...pairOperations,
  ...scrapeOperations,
  ...extractOperations,
  ...identityOperations,
  ...reviewOperations,
  ...queryOperations,
  ...viewOperations,
  ...webOperations,
  ...maintenanceOperations,
];

/** The operations offered to agents and remote callers. */
export const REMOTE_OPERATIONS = OPERATIONS.filter(({ localOnly }) => !localOnly);

/** An operation's name in tools and routes. */
export function actionOf(operation: Operation): string {
  return operation.name.replaceAll(" ", "_");
}

export function operationCalled(name: string): Operation {
  const operation = OPERATIONS.find((candidate) => candidate.name === name || actionOf(candidate) === name);
  if (operation) return operation;
  throw new CorkboardError("not_found", `There is no operation "${oneLine(name, 100)}".`);
}
