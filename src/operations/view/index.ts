import type { Operation } from "../operation.ts";
import { arrange } from "./arrange.ts";
import { view } from "./view.ts";

export const viewOperations: Operation[] = [view, arrange];
