import type { Operation } from "../operation.ts";
import type { Queue } from "../queue.ts";

export const extractOperations: Operation[] = [];
export const extractQueues: Queue[] = [];
