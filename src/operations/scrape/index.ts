import type { Operation } from "../operation.ts";
import type { Queue } from "../queue.ts";
import { blockedQueue, fetchQueue } from "./queues.ts";
import { scrape } from "./scrape.ts";

export const scrapeOperations: Operation[] = [scrape];
export const scrapeQueues: Queue[] = [fetchQueue, blockedQueue];
