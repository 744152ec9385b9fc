import type { Hit, SearchResult, Trace } from "../../search/results.ts";
import { fitted, oneLine, plural } from "../../text/printable.ts";

export const MAX_RENDERED_CHARS = 18_000;
const SNIPPET_CHARS = 320;
const PAGE_TEXT_CHARS = 1500;
const PANEL_CHARS = 600;

export function traceLine(traces: Trace[]): string {
  const describe = ({ provider, status, cached, notHonoured, reason }: Trace): string => {
    const notes = [status !== "ok" && status, cached && "cached", notHonoured && `ignored ${notHonoured.join(", ")}`];
    const text = [...notes, status === "ok" && reason].filter(Boolean).join("; ");
    return text ? `${provider} (${oneLine(text, 120)})` : provider;
  };
  return `Asked: ${traces.map(describe).join(", ")}.`;
}

function panelLines({ panels = [] }: SearchResult, room: number): string[] {
  return panels.map(({ provider, kind, title, text, facts = {}, url }) => {
    const parts = [title, text, ...Object.entries(facts).map(([name, value]) => `${name}: ${value}`), url];
    const length = Math.max(2, Math.min(PANEL_CHARS, Math.floor(room / panels.length)));
    return `[${kind}, from ${provider}] ${oneLine(parts.filter(Boolean).join(" | "), length)}`;
  });
}

function hitLines(hit: Hit, rank: number, room: number): string {
  const notes = [hit.date, hit.seen && "seen before"].filter(Boolean).join(", ");
  const heading = `${rank}. ${oneLine(hit.title, 120) || "(no title)"}${notes && ` (${notes})`}\n   ${hit.url}`;
  const left = Math.floor(room - heading.length - 4);
  const hasRoomForText = hit.text !== undefined && left > 2 * SNIPPET_CHARS;
  const body = hasRoomForText
    ? `[${hit.partialText ? "part of the " : ""}page text, from ${hit.textProvider}] ${hit.text}`
    : hit.snippet;
  const length = Math.min(left, hasRoomForText ? PAGE_TEXT_CHARS : SNIPPET_CHARS);
  const lines = body && length >= 40 ? `${heading}\n   ${oneLine(body, length)}` : heading;
  const sitelinks = hit.sitelinks ? `\n   Also: ${hit.sitelinks.map(({ url }) => oneLine(url)).join(" ")}` : "";
  return lines.length + sitelinks.length < room ? `${lines}${sitelinks}` : lines;
}

/** One query's result in about `room` characters. Snippets shrink first; hits that still do not fit are counted. */
export function renderResult(result: SearchResult, room: number): string {
  const { query, refinedQuery, hits, traces, error, notes = [] } = result;
  const lines = [`# ${oneLine(refinedQuery ?? query, 200)}`, ...panelLines(result, room / 4)];
  if (error) lines.push(fitted(error, Math.floor(room)));
  else if (hits.length === 0) lines.push("Nothing found.");
  const footer = [...(error ? [] : [traceLine(traces)]), ...notes.map((note) => oneLine(note, 400))];
  let left = room - [...lines, ...footer].join("\n").length;
  for (const [index, hit] of hits.entries()) {
    const text = hitLines(hit, index + 1, left / (hits.length - index));
    left -= text.length + 1;
    if (left < 0) {
      lines.push(`${plural(hits.length - index, "more hit")} not shown: ask for fewer queries at once, or for JSON.`);
      break;
    }
    lines.push(text);
  }
  return [...lines, ...footer].join("\n");
}
