export { CorkboardError, type ErrorCode } from "./errors.ts";
export type { Progress } from "./progress.ts";
