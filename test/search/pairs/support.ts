import { addNode } from "../../../src/board/nodes.ts";
import { pairsWithoutFodder } from "../../../src/search/pairs/pairs-without-fodder.ts";
import { newBoard } from "../../support/board.ts";
import { sendHtml, sendJson, serve } from "../../support/server.ts";

/** Nodes n00, n01 and so on, with made-up names. */
export function addNodes(board, count, from = 0) {
  return Array.from({ length: count }, (_, index) => {
    const number = String(from + index).padStart(2, "0");
    return addNode(board, { nodeId: `n${number}`, name: `Ann${number} Test${number}` }).nodeId;
  });
}

/** The whole queue, page by page, as "a" or "a+b". */
export async function queued(board, options = {}) {
  const items = [];
  let after: string | undefined;
  do {
    const page = await pairsWithoutFodder(board, { limit: 1000, ...options, after });
    items.push(...page.items.map(({ nodeIds }) => nodeIds.join("+")));
    after = page.next;
  } while (after);
  return items;
}

/** A board whose only provider is a stand-in for Serper. `answer` gives the paths of a query's hits, or a status. */
export async function boardWithWeb(answer = (_query) => [], { pages = {}, config = "" } = {}) {
  const queries: string[] = [];
  const server = await serve(async ({ method, url, body }, response) => {
    if (method === "GET") return sendHtml(response, pages[url.pathname] ?? "", pages[url.pathname] ? 200 : 404);
    const { q } = JSON.parse(body);
    queries.push(q);
    const paths = await answer(q);
    if (typeof paths === "number") return sendJson(response, { message: "Invalid query" }, paths);
    sendJson(response, { organic: paths.map((path) => ({ title: path, link: url.origin + path, snippet: "" })) });
  });
  const board = await newBoard({
    config: `search.providers = ["serper"]
      providers.serper = { api_key = "made-up-test-key", base_url = "${server.url}" }
      network.allow = ["127.0.0.1"]
      rate_limits = { serper_rps = 1000, requests_rps = 1000, per_site_request_wait_s = 0 }
      ${config}`,
  });
  return { board, queries, server };
}
