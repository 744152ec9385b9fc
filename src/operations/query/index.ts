import type { Operation } from "../operation.ts";
import { memos, nodes } from "./lists.ts";

export const queryOperations: Operation[] = [nodes, memos];
