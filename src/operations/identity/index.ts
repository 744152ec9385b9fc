import type { Operation } from "../operation.ts";
import type { Queue } from "../queue.ts";

export const identityOperations: Operation[] = [];
export const identityQueues: Queue[] = [];
