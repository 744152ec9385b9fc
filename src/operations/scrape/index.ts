import type { Operation } from "../operation.ts";
import type { Queue } from "../queue.ts";
import { cookies } from "./cookies.ts";
import { links } from "./links.ts";
import { blockedQueue, fetchQueue } from "./queues.ts";
import { recover } from "./recover.ts";
import { scrape } from "./scrape.ts";

export const scrapeOperations: Operation[] = [scrape, recover, links, cookies];
export const scrapeQueues: Queue[] = [fetchQueue, blockedQueue];
