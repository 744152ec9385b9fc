import { CorkboardError } from "../errors.ts";
import { oneLine } from "../text/printable.ts";
import { isWebUrl, sourceUrl } from "../text/url.ts";

const LONGEST_URL = 8192;

/** Turns a URL, a host and path with no scheme, a DOI or an arXiv id into a URL. Undefined for anything else. */
export function pageAddress(given: string): string | undefined {
  const text = given.trim().replace(/^<(.*)>$/, "$1");
  const url = text
    .replace(/^(?:doi:\s*)?(?=10\.\d{4,9}\/)/i, "https://doi.org/")
    // The one fragment that names another document: a sheet of a Google spreadsheet.
    .replace(/^((?:https:\/\/)?docs\.google\.com\/spreadsheets\/[^?#]*)[^#]*#gid=(\d+).*/, "$1?gid=$2")
    .replace(/^arxiv:\s*/i, "https://arxiv.org/abs/")
    .replace(/^(?=([\p{L}\p{N}-]+\.)+[\p{L}\p{N}-]+(:\d+)?([/?#]|$))/u, "https://");
  return url.length <= LONGEST_URL && isWebUrl(url) ? sourceUrl(url) : undefined;
}

export function notAnAddress(given: string): string {
  return `"${oneLine(given, 100)}" is not an http or https address of at most ${LONGEST_URL} characters. For a file, use \`ingest\`.`;
}

export function requireAddress(given: string): string {
  const url = pageAddress(given);
  if (url === undefined) throw new CorkboardError("invalid_input", notAnAddress(given));
  return url;
}
