import type { Operation } from "../operation.ts";
import { backup } from "./backup.ts";
import { doctor } from "./doctor.ts";

export const maintenanceOperations: Operation[] = [doctor, backup];
