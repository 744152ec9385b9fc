import type { Operation } from "../operation.ts";

export const viewOperations: Operation[] = [];
