import { z } from "zod";
import { redact } from "../../config/secrets.ts";
import { withSites } from "../filters.ts";
import { at, linksIn, rowsAt, textAt } from "../json.ts";
import type { Provider } from "../provider.ts";
import type { Panel } from "../results.ts";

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

export const serper: Provider = {
  name: "serper",
  tier: "credit",
  allowance: { calls: 2500 },
  unit: "credits",
  key: { variables: ["SERPER_API_KEY"], header: "x-api-key" },
  modes: ["discovery", "recovery"],
  classify: ({ status, text }) => (status === 400 && /not enough credits/i.test(text) ? "no_credit" : undefined),
  search: {
    usd: 0.001,
    filters: ["recency", "domains", "excludeDomains", "language", "country"],
    // The free plan refuses more.
    maxCount: 10,
    paged: true,
    async run(request, call) {
      const { count, page, recency, language, country } = request;
      const reply = await call.post("https://google.serper.dev/search", {
        q: withSites(request),
        num: count,
        page: page > 1 ? page : undefined,
        tbs: recency && `qdr:${recency[0]}`,
        hl: language,
        gl: country,
      });
      return {
        hits: linksIn(rowsAt(reply, "organic", ["searchParameters"]), { url: "link" }),
        panels: googlePanels(at(reply, "answerBox"), at(reply, "knowledgeGraph")),
      };
    },
  },
};
