import { CorkboardError } from "../errors.ts";

export const MIB = 1024 * 1024;

export function tooLarge(what: string): CorkboardError {
  return new CorkboardError("too_large", `${what}, which is more than corkboard reads. Split it into smaller files.`);
}
