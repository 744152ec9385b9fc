import type { Operation } from "../operation.ts";
import type { Queue } from "../queue.ts";

export const scrapeOperations: Operation[] = [];
export const scrapeQueues: Queue[] = [];
