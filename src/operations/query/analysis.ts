import { z } from "zod";
import { findBrokers, findCentralNodes, findCommunities } from "../../analysis/analysis.ts";
import { Standing, standingOf } from "../../analysis/standing.ts";
import type { Corkboard } from "../../board/corkboard.ts";
import { getMemo } from "../../board/memo-list.ts";
import { getNode } from "../../board/node-list.ts";
import { pagedSchema } from "../../board/paging.ts";
import { oneLine, plural } from "../../text/printable.ts";
import { nextPageLine, pageFields } from "../fields.ts";
import { cite } from "../memo-text.ts";
import { type Context, defineOperation, type Operation } from "../operation.ts";
import { timeOptionsIn } from "./as-of.ts";
import { includeLeadsField, READ_ONLY_QUERY, rankedPage } from "./shared.ts";

const NAMES_SHOWN = 12;

const input = z.strictObject({ includeLeads: includeLeadsField, ...pageFields });

const Support = z
  .array(
    z.object({
      memoId: z.string(),
      targetNames: z.array(z.string()),
      standing: Standing,
      fodderId: z.string().optional(),
      url: z.string().optional(),
    }),
  )
  .describe("A few of its best-evidenced memos, each with one source.");
type Support = z.infer<typeof Support>;

/** Only one source is shown, but the first statements may have no quote. */
const SUPPORT_STATEMENTS = 20;

function supportOf(board: Corkboard, context: Context, memoIds: string[]): Support {
  return memoIds.map((memoId) => {
    const memo = cite(
      board,
      getMemo(board, memoId, { includePrivate: context.includePrivate, statementLimit: SUPPORT_STATEMENTS }),
    );
    const [first] = memo.evidence;
    const source = first && { fodderId: first.fodderId, url: first.url };
    return { memoId, targetNames: memo.targetNames, standing: standingOf(memo), ...source };
  });
}

function supportLines(support: Support): string[] {
  return support.map(({ memoId, targetNames, standing, url }) => {
    const source = url === undefined ? "" : `, ${oneLine(url, 120)}`;
    return `  ${oneLine(targetNames.join(" & "), 120)} (${standing}, ${memoId}${source})`;
  });
}

const Ranked = z.object({
  nodeId: z.string(),
  name: z.string(),
  score: z.number(),
  neighbourCount: z.int(),
  support: Support,
});
type Ranked = z.infer<typeof Ranked>;

function renderRanked({ nodeId, name, score, neighbourCount, support }: Ranked): string {
  const heading = `${nodeId}: ${name}  (score ${score.toPrecision(3)}, ${plural(neighbourCount, "neighbour")})`;
  return [heading, ...supportLines(support)].join("\n");
}

function ranking(about: { name: string; summary: string; method: string }, find: typeof findBrokers): Operation {
  return defineOperation({
    name: about.name,
    summary: about.summary,
    ...READ_ONLY_QUERY,
    input,
    output: pagedSchema(Ranked).extend({
      sampledFrom: z.int().optional().describe("When the scores are estimates: from how many nodes."),
    }),
    async run(context, { includeLeads, ...paging }) {
      const board = await context.board();
      const { includePrivate, signal, onProgress } = context;
      const { items, ...sample } = await find(board, {
        includeLeads,
        includePrivate,
        signal,
        onProgress,
        ...timeOptionsIn(paging),
      });
      const load = (offset: number, count: number): Ranked[] =>
        items
          .slice(offset, offset + count)
          .map(({ memoIds, ...node }) => ({ ...node, support: supportOf(board, context, memoIds) }));
      return { ...rankedPage(context, { limit: 10, ...paging }, load, renderRanked), ...sample };
    },
    render({ items, next, sampledFrom }) {
      if (items.length === 0) return "No node scores: there are too few links.";
      const estimate = sampledFrom ? ` Estimated from a sample of ${plural(sampledFrom, "node")}.` : "";
      return [...items.map(renderRanked), `Score: ${about.method}.${estimate}`, ...nextPageLine(next)].join("\n");
    },
  });
}

export const central = ranking(
  { name: "central", summary: "Rank the nodes at the centre of the board.", method: "PageRank, weighted by evidence" },
  findCentralNodes,
);

export const brokers = ranking(
  {
    name: "brokers",
    summary: "Rank the nodes that stand between others.",
    method: "the share of shortest paths that pass through the node",
  },
  findBrokers,
);

const Community = z.object({
  nodeIds: z.array(z.string()).describe("The best connected come first."),
  names: z.array(z.string()),
  support: Support,
});
type Community = z.infer<typeof Community>;

function renderCommunity({ names, support }: Community): string {
  const more = names.length > NAMES_SHOWN ? ` and ${names.length - NAMES_SHOWN} more` : "";
  const heading = `${plural(names.length, "node")}: ${oneLine(names.slice(0, NAMES_SHOWN).join("; "), 800)}${more}`;
  return [heading, ...supportLines(support)].join("\n");
}

export const communities = defineOperation({
  name: "communities",
  summary: "List the groups that are more tied to each other than to the rest, largest first.",
  ...READ_ONLY_QUERY,
  input,
  output: pagedSchema(Community).extend({ total: z.int() }),
  async run(context, { includeLeads, ...paging }) {
    const board = await context.board();
    const found = await findCommunities(board, {
      includeLeads,
      includePrivate: context.includePrivate,
      ...timeOptionsIn(paging),
    });
    const load = (offset: number, count: number): Community[] =>
      found.slice(offset, offset + count).map(({ nodeIds, memoIds }) => ({
        nodeIds,
        names: nodeIds.map((nodeId) => getNode(board, nodeId).name),
        support: supportOf(board, context, memoIds),
      }));
    return { ...rankedPage(context, paging, load, renderCommunity), total: found.length };
  },
  render: ({ items, next, total }) =>
    [...items.map(renderCommunity), `${plural(total, "community", "communities")}.`, ...nextPageLine(next)].join("\n"),
});
