import type { Operation } from "../operation.ts";
import type { Queue } from "../queue.ts";
import { ingest } from "./ingest.ts";
import { notReadQueue, rereadQueue } from "./queues.ts";
import { reread } from "./reread.ts";

export const documentOperations: Operation[] = [ingest, reread];
export const documentQueues: Queue[] = [notReadQueue, rereadQueue];
