import { isPrivateHost, looksPrivate } from "../../net/guard.ts";
import { type PageFetch, Skipped } from "../step.ts";

// A signed URL, or one with a token, grants access to the page.
const SECRET_PARAMETER = /[?&]([\w-]*[_-])?(token|signature|sig|secret|password|api_?key|credential|sessionid|auth)=/i;

export function holdsSecret(url: string): boolean {
  return SECRET_PARAMETER.test(url);
}

export async function isPrivateUrl(url: string): Promise<boolean> {
  return holdsSecret(url) || isPrivateHost(new URL(url).hostname);
}

/** Skips the step unless the URL may be sent to a third party. An archive on the user's own network is not one. */
export async function requireShareable(pageFetch: PageFetch, archiveUrl?: string): Promise<void> {
  if (pageFetch.private) throw new Skipped("The source is private.");
  const isOwnArchive = archiveUrl !== undefined && looksPrivate(new URL(archiveUrl).hostname);
  if (!isOwnArchive && (await isPrivateUrl(pageFetch.url)))
    throw new Skipped("A private address is not sent to others.");
}
