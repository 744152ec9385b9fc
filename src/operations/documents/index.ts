import type { Operation } from "../operation.ts";
import type { Queue } from "../queue.ts";
import { ingest } from "./ingest.ts";

export const documentOperations: Operation[] = [ingest];
export const documentQueues: Queue[] = [];
