import type { Operation } from "../operation.ts";
import type { Queue } from "../queue.ts";
import { edit } from "./edit.ts";
import { join, part } from "./events.ts";
import { conflictQueue, doubtQueue, misfitQueue } from "./queues.ts";
import { remove } from "./remove.ts";
import { review } from "./review.ts";

export const reviewOperations: Operation[] = [review, join, part, edit, remove];
export const reviewQueues: Queue[] = [doubtQueue, conflictQueue, misfitQueue];
