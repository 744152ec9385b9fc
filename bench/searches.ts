// What the ranked queue finds beyond one search for each node. A search for every pair shows what can be found.
// Usage: npm run bench:searches -- DATA_FOLDER [--seeds 1,2] [--nodes 200]
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { addNode, batchFetch, Corkboard, extractMemos, type Node, searchPairs } from "../src/index.ts";
import { queryFor } from "../src/search/pairs/query.ts";
import { loadRelations } from "./data.ts";
import { connectedSample, type Entity, GROWTHS, labelledGraph } from "./searches/samples.ts";
import { type Engine, MATCHINGS, searchEngine, serveWeb } from "./searches/web.ts";

const LEAST_LINKS = 0.9;
const MOST_SEARCHES = 0.05;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { seeds: { type: "string", default: "1" }, nodes: { type: "string", default: "200" } },
});
if (!positionals[0]) throw new Error("Usage: npm run bench:searches -- DATA_FOLDER [--seeds 1,2] [--nodes 200]");
const documents = loadRelations(positionals[0]);
const graph = labelledGraph(documents);
const scratch = mkdtempSync(join(tmpdir(), "corkboard-searches-"));
process.env.CORKBOARD_OFFLINE = "1";
delete process.env.ANTHROPIC_API_KEY;

interface Retrieved {
  searches: number;
  documents: Set<number>;
}

/** The related pairs of the sample that these documents are labelled with. */
function countLinks(sample: Entity[], retrieved: Retrieved): number {
  const names = new Set(sample.map(({ name }) => name));
  const links = [...retrieved.documents].flatMap((index) => graph.linksByDocument[index] ?? []);
  return new Set(links.filter((link) => link.every((name) => names.has(name))).map((link) => link.join("\n"))).size;
}

const nodeQueries = (nodes: Node[]): string[] => nodes.map((node) => queryFor([node]));
const pairQueries = (nodes: Node[]): string[] =>
  nodes.flatMap((a, index) => nodes.slice(index + 1).map((b) => queryFor([a, b])));

function searchAll(queries: string[], engine: Engine): Retrieved {
  return { searches: queries.length, documents: new Set(queries.flatMap(engine)) };
}

async function newBoard(url: string): Promise<Corkboard> {
  const dir = mkdtempSync(join(scratch, "run-"));
  // A home of its own, so that no run finds another's searches cached.
  process.env.CORKBOARD_HOME = join(dir, "home");
  mkdirSync(join(dir, "board"));
  writeFileSync(
    join(dir, "board", "config.toml"),
    `search.providers = ["serper"]
     providers.serper = { api_key = "simulated-web-key", base_url = "${url}" }
     network.allow = ["127.0.0.1"]
     rate_limits = { serper_rps = 10000, requests_rps = 10000, per_site_request_wait_s = 0 }`,
  );
  return Corkboard.create(join(dir, "board"));
}

/** Repeats search, scrape and extract until the search queue is empty. */
async function growBoard(sample: Entity[], engine: Engine): Promise<{ nodes: Node[]; queue: Retrieved }> {
  const web = await serveWeb(documents, engine);
  const board = await newBoard(web.url);
  try {
    const nodes = sample.map(({ name, aliases, kind }, index) => {
      return addNode(board, { nodeId: `n${index}`, name, aliases: [...aliases], meta: { kind } });
    });
    for (let isDrained = false; !isDrained; ) {
      const round = await searchPairs(board);
      if (round.failed[0]) throw new Error(round.failed[0].reason);
      await batchFetch(board, { limit: documents.length });
      await extractMemos(board);
      isDrained = round.left === 0 && round.searches.length === 0;
    }
    return { nodes, queue: { searches: web.queries.length, documents: web.fetched } };
  } finally {
    board.close();
    web.close();
  }
}

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
console.log("Each cell: searches, links found (as a share of those that all pairs find).\n");
console.log("| sample | seed | engine | single nodes | ranked queue | all pairs |\n|---|---|---|---|---|---|");
const total = { byNodes: 0, byQueue: 0, byPairs: 0, moreSearches: 0 };
const worst = { links: 1, searches: 0 };
try {
  for (const seed of values.seeds.split(",").map(Number)) {
    for (const growth of GROWTHS) {
      const sample = connectedSample(graph, Number(values.nodes), growth, seed);
      for (const matching of MATCHINGS) {
        const engine = searchEngine(documents, matching);
        const { nodes, queue } = await growBoard(sample, engine);
        const [single, pairs] = [searchAll(nodeQueries(nodes), engine), searchAll(pairQueries(nodes), engine)];
        const links = (retrieved: Retrieved): number => countLinks(sample, retrieved);
        worst.links = Math.min(worst.links, links(queue) / links(pairs));
        worst.searches = Math.max(worst.searches, queue.searches / pairs.searches);
        total.byNodes += links(single);
        total.byQueue += links(queue);
        total.byPairs += links(pairs);
        total.moreSearches += queue.searches - single.searches;
        const cell = (one: Retrieved): string =>
          `${one.searches}, ${links(one)} (${percent(links(one) / links(pairs))})`;
        const cells = [growth, seed, matching, ...[single, queue, pairs].map(cell)];
        console.log(`| ${cells.join(" | ")} |`);
      }
    }
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
console.log(
  `\nLinks in all: ${total.byNodes} by single nodes, ${total.byQueue} by the queue, ${total.byPairs} by all pairs.`,
);
console.log(`Ranking pairs adds ${total.byQueue - total.byNodes} links for ${total.moreSearches} more searches.`);
console.log(`The queue's fewest links: ${percent(worst.links)} (target: at least ${percent(LEAST_LINKS)}).`);
console.log(`Its most searches: ${percent(worst.searches)} (target: at most ${percent(MOST_SEARCHES)}).`);
if (worst.links < LEAST_LINKS || worst.searches > MOST_SEARCHES) process.exitCode = 1;
