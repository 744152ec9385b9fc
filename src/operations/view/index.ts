import type { Operation } from "../operation.ts";
import { view } from "./view.ts";

export const viewOperations: Operation[] = [view];
