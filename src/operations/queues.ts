import { documentQueues } from "./documents/index.ts";
import { extractQueues } from "./extract/index.ts";
import { identityQueues } from "./identity/index.ts";
import { importQueues } from "./import/index.ts";
import { pairQueues } from "./pairs/index.ts";
import type { Queue } from "./queue.ts";
import { reviewQueues } from "./review/index.ts";
import { scrapeQueues } from "./scrape/index.ts";

export const QUEUES: Queue[] = [
  ...pairQueues,
  ...scrapeQueues,
  ...extractQueues,
  ...identityQueues,
  ...reviewQueues,
  ...documentQueues,
  ...importQueues,
];
