import { CorkboardError } from "../errors.ts";

/** Runs a parser of binary data, whose only sign of a damaged file is a read past the end. */
export function orDamaged<T>(work: () => T): T {
  try {
    return work();
  } catch (cause) {
    if (cause instanceof CorkboardError) throw cause;
    throw new CorkboardError("unreadable", "The file is damaged or cut short. Save or download it again.", { cause });
  }
}
