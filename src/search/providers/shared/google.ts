import { z } from "zod";
import { redact } from "../../../config/secrets.ts";
import { at, textAt } from "../../json.ts";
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
