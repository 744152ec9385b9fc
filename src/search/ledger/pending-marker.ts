import { homePath } from "../../config/home.ts";
import { sha256 } from "../../text/hash.ts";

/** A file that exists while a host working in `folder` has a job to hear of. pi looks for it at start-up. */
export function pendingMarkerPath(folder: string): string {
  return homePath("awaited", sha256(folder));
}
