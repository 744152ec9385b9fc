import type { ExportCell } from "./columns.ts";
import type { Selection } from "./selection.ts";

export const XML_HEAD = '<?xml version="1.0" encoding="UTF-8"?>\n<!-- Exported by corkboard. -->\n';
export const XML_SIGNATURE = /^<\?xml[^>]*>\s*<!-- Exported by corkboard\. -->/;

// XML 1.0 cannot hold these, even as references.
const FORBIDDEN = /(?![\t\n\r\x7f-\x9f])[\p{Cc}\p{Cs}\ufffe\uffff]/gu;

/** Escapes text for an element or attribute. Line breaks are escaped too, or parsers would turn them into spaces. */
export function xml(value: ExportCell): string {
  return String(value)
    .replace(FORBIDDEN, "\ufffd")
    .replace(/[&<>"\t\n\r]/g, (char) => `&#${char.charCodeAt(0)};`);
}

/** Graph tools refuse mixed directed and undirected edges, so one directed memo makes all edges directed. */
export function directionOf({ heads }: Selection): "directed" | "undirected" {
  return heads.some((head) => !head.symmetric && head.targetNodeIds.length > 1) ? "directed" : "undirected";
}
