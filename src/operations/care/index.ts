import type { Operation } from "../operation.ts";
import { backup } from "./backup.ts";
import { doctor } from "./doctor.ts";

export const careOperations: Operation[] = [doctor, backup];
