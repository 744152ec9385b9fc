import type { Operation } from "../operation.ts";
import type { Queue } from "../queue.ts";
import { aliases } from "./aliases.ts";
import { promote, reject } from "./candidates.ts";
import { distinct, merge, unmerge } from "./merge.ts";
import { candidates, duplicates, missingAliases, questions } from "./queues.ts";
import { split } from "./split.ts";

export const identityOperations: Operation[] = [aliases, promote, reject, merge, unmerge, split, distinct];
export const identityQueues: Queue[] = [missingAliases, questions, candidates, duplicates];
