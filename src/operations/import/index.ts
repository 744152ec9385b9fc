import type { Operation } from "../operation.ts";
import type { Queue } from "../queue.ts";
import { importTable } from "./import.ts";

export const importOperations: Operation[] = [importTable];
export const importQueues: Queue[] = [];
