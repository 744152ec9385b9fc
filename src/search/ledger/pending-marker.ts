import { homePath } from "../../config/home.ts";
import { sha256 } from "../../text/hash.ts";

/** A file that exists while a host working in `folder` awaits a research job. pi checks for it at start-up. */
export function pendingMarkerPath(folder: string): string {
  return homePath("awaited", sha256(folder));
}
