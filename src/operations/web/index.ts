import type { Operation } from "../operation.ts";

export const webOperations: Operation[] = [];
