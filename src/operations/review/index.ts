import type { Operation } from "../operation.ts";
import type { Queue } from "../queue.ts";
import { edit } from "./edit.ts";
import { conflictQueue, misfitQueue } from "./queues.ts";
import { remove } from "./remove.ts";
import { review } from "./review.ts";

export const reviewOperations: Operation[] = [review, edit, remove];
export const reviewQueues: Queue[] = [conflictQueue, misfitQueue];
