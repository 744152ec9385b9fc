import type { Operation } from "../operation.ts";
import type { Queue } from "../queue.ts";
import { importTable } from "./import.ts";
import { lookup, recordQuestions } from "./lookup.ts";

export const importOperations: Operation[] = [importTable, lookup];
export const importQueues: Queue[] = [recordQuestions];
