import type { Operation } from "../operation.ts";
import { review } from "./review.ts";

export const reviewOperations: Operation[] = [review];
