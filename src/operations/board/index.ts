import type { Operation } from "../operation.ts";
import { add } from "./add.ts";
import { showCoverage } from "./coverage.ts";
import { init } from "./init.ts";
import { memo } from "./memo.ts";
import { runsTail } from "./runs.ts";
import { triage } from "./triage.ts";
import { trust } from "./trust.ts";
import { verify } from "./verify.ts";

export const boardOperations: Operation[] = [init, add, memo, trust, triage, showCoverage, runsTail, verify];
