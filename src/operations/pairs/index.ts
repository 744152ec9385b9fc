import type { Operation } from "../operation.ts";
import type { Queue } from "../queue.ts";
import { searchQueue } from "./queue.ts";

export const pairOperations: Operation[] = [];
export const pairQueues: Queue[] = [searchQueue];
