import { Failure, spentForToday } from "../failure.ts";
import { at, eventsIn, listAt, mergeFields, textAt } from "../json.ts";
import type { Provider, ResultLink } from "../provider.ts";
import { jsonOf, namesDailyLimit } from "../wire.ts";

// A page's own text may hold a "Title:" line, or a rule.
const BETWEEN_HITS = /\n---\n+(?=Title:.*\nURL:)/;
const BODY_LABEL = /^(?:Text|Highlights):/m;

function linkIn(block: string): ResultLink[] {
  const [head = "", ...body] = block.split(BODY_LABEL);
  const field = (label: string): string | undefined => {
    const value = head.match(new RegExp(`^${label}:(.*)$`, "m"))?.[1]?.trim();
    return value === "N/A" ? undefined : value;
  };
  const url = field("URL");
  const snippet = body
    .join(" ")
    .trimEnd()
    .replace(/\n---$/, "");
  return url ? [{ url, title: field("Title"), date: field("Published(?: Date)?"), snippet }] : [];
}

/** Exa's public MCP server, which answers a tool call without a handshake. */
export const exaKeyless: Provider = {
  name: "exa_keyless",
  tier: "free",
  headers: { accept: "application/json, text/event-stream" },
  rps: 1,
  modes: ["discovery", "research"],
  search: {
    filters: [],
    maxCount: 20,
    async run({ query, count }, call) {
      const params = { name: "web_search_exa", arguments: mergeFields(call.native, { query, numResults: count }) };
      const json = { jsonrpc: "2.0", id: 1, method: "tools/call", params };
      const stream = await call.send("https://mcp.exa.ai/mcp", { json });
      const reply = eventsIn(stream).find((event) => at(event, "result") ?? at(event, "error")) ?? jsonOf(stream);
      const parts = listAt(reply, "result.content").map((part) => textAt(part, "text"));
      const text = textAt(reply, "error.message") ?? parts.join("\n---\n");
      if (at(reply, "error") || at(reply, "result.isError")) {
        if (namesDailyLimit(text)) throw spentForToday(text);
        throw new Failure(/limit|429/i.test(text) ? "rate_limited" : "unavailable", text || "It reported an error.");
      }
      const hits = text.split(BETWEEN_HITS).flatMap(linkIn);
      const isEmpty = /^No (search )?results/i.test(text) || at(reply, "result.content.length") === 0;
      if (hits.length === 0 && !isEmpty) throw new Failure("malformed", text || "The reply has no result.");
      return { hits };
    },
  },
};
