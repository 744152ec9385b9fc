import type { Operation } from "../operation.ts";

export const careOperations: Operation[] = [];
