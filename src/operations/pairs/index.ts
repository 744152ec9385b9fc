import type { Operation } from "../operation.ts";
import type { Queue } from "../queue.ts";
import { searchQueue } from "./queue.ts";
import { search } from "./search.ts";

export const pairOperations: Operation[] = [search];
export const pairQueues: Queue[] = [searchQueue];
