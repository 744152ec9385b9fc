import { z } from "zod";
import { redact } from "../../../config/secrets.ts";
import { at, linksIn, listAt, textAt } from "../../json.ts";
import type { ResultLink } from "../../provider.ts";
import type { Panel } from "../../results.ts";

/** Google's answer box and knowledge panel, which Serper and SearchAPI pass on under different names. */
export function googlePanels(box: unknown, graph: unknown): Panel[] {
  const panels: Panel[] = [];
  const answer = textAt(box, "answer", "snippet");
  if (answer) panels.push({ kind: "answer", title: textAt(box, "title"), text: answer, url: textAt(box, "link") });
  const title = textAt(graph, "title");
  if (!title) return panels;
  const attributes = z.record(z.string(), z.coerce.string()).safeParse(at(graph, "attributes")).data ?? {};
  const facts = Object.fromEntries(Object.entries(attributes).map(([name, value]) => [redact(name), value]));
  const text = textAt(graph, "description", "type") ?? "";
  return [...panels, { kind: "knowledge", title, text, url: textAt(graph, "descriptionLink", "website"), facts }];
}

/** Google's "People also ask" and related searches. */
export function relatedPanels(questions: unknown[], searches: unknown[]): Panel[] {
  const asked = questions.flatMap((row): Panel[] => {
    const [title, text] = [textAt(row, "question"), textAt(row, "snippet", "answer") ?? ""];
    return title ? [{ kind: "question", title, text, url: textAt(row, "link", "source.link") }] : [];
  });
  const text = searches.flatMap((row) => textAt(row, "query") ?? []).join(" … ");
  return text ? [...asked, { kind: "suggestions", text }] : asked;
}

/** Google's hits, each with the sitelinks at `path`. */
export function googleHits(rows: unknown[], path: string): ResultLink[] {
  return linksIn(rows, { url: "link" }).map((hit, index) => {
    const sitelinks = linksIn(listAt(rows[index], path), { url: "link" });
    return sitelinks.length > 0 ? { ...hit, sitelinks } : hit;
  });
}
