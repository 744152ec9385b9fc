import { Failure } from "../failure.ts";
import { dateRange } from "../filters.ts";
import { at, linksIn, mergeFields, rowsAt } from "../json.ts";
import type { Provider } from "../provider.ts";
import { jsonOf } from "../wire.ts";

const KINDS: unknown[] = ["repositories", "issues", "code"];

export const github: Provider = {
  name: "github",
  tier: "free",
  key: { variables: ["GITHUB_TOKEN"], optional: true },
  specialist: true,
  headers: { accept: "application/vnd.github+json" },
  rps: 1,
  classify({ status, headers }) {
    if (status === 401) return "bad_key";
    if (status !== 403 && status !== 429) return undefined;
    if (headers.has("retry-after")) return "rate_limited";
    if (headers.get("x-ratelimit-remaining") !== "0") return undefined;
    const msLeft = Number(headers.get("x-ratelimit-reset")) * 1000 - Date.now();
    return new Failure("rate_limited", "Its limit is used.", { retryAfterMs: msLeft > 0 ? msLeft : undefined });
  },
  search: {
    filters: ["since", "until"],
    maxCount: 100,
    async run(request, call) {
      const { kind = "repositories", ...native } = call.native;
      if (!KINDS.includes(kind)) throw new Failure("bad_request", `Its "kind" is one of ${KINDS.join(", ")}.`);
      const dates = dateRange(request, "..");
      if (kind === "code" && !call.key) throw new Failure("bad_request", "Code search needs GITHUB_TOKEN.");
      if (kind === "code" && dates) throw new Failure("bad_request", "Code search takes no dates.");
      const needsType = kind === "issues" && !/\b(is|type):(issue|pr|pull-request)\b/.test(request.query);
      const q = [request.query, needsType && "is:issue", dates && `created:${dates}`].filter(Boolean).join(" ");
      const query = mergeFields(native, { q, per_page: request.count });
      const reply = jsonOf(await call.send(`https://api.github.com/search/${kind}`, { query }));
      const rows = rowsAt(reply, "items");
      if (rows.length === 0 && at(reply, "incomplete_results"))
        throw new Failure("unavailable", "Its search timed out.");
      const snippet = "description|body|repository.full_name";
      return { hits: linksIn(rows, { url: "html_url", title: "full_name|title|path", snippet, date: "created_at" }) };
    },
  },
};
