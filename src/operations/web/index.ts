import type { Operation } from "../operation.ts";
import { answer } from "./answer.ts";
import { providers, providersBalance, providersTest } from "./providers.ts";
import { research } from "./research.ts";

export const webOperations: Operation[] = [answer, research, providers, providersTest, providersBalance];
