import { z } from "zod";
import { type Neighbour, tiesOf, toNeighbour } from "../../analysis/neighbours.ts";
import { findPaths, type Path } from "../../analysis/paths.ts";
import { Standing } from "../../analysis/standing.ts";
import type { Corkboard } from "../../board/corkboard.ts";
import { getNodeByPartialName } from "../../board/node-list.ts";
import { pagedSchema } from "../../board/paging.ts";
import { oneLine, plural } from "../../text/printable.ts";
import { nextPageLine, pageFields, statementLimitField } from "../fields.ts";
import { CitedMemo, cite, renderMemo } from "../memo-text.ts";
import { defineOperation } from "../operation.ts";
import { timeOptionsIn } from "./as-of.ts";
import { includeLeadsField, READ_ONLY_QUERY, rankedPage } from "./shared.ts";

const IDS_SHOWN = 5;
// Two paths of this length, with their quotes, fit an agent's page.
const HOPS_QUOTED = 8;

const denialIds = z.array(z.string()).describe("Memos in which a source denies something between the two.");

const CitedNeighbour = z.object({
  nodeId: z.string(),
  name: z.string(),
  standing: Standing.describe('That of `memo`. Only "stated" means that a quoted source says so.'),
  memo: CitedMemo.describe("The best-evidenced memo between the two."),
  otherMemoIds: z.array(z.string()),
  denialIds,
});
type CitedNeighbour = z.infer<typeof CitedNeighbour>;

const CitedPath = z.object({
  nodeIds: z.array(z.string()),
  hops: z.array(CitedNeighbour).describe("One for each node after the first: what ties it to the node before."),
});
type CitedPath = z.infer<typeof CitedPath>;

function citeNeighbour(board: Corkboard, neighbour: Neighbour): CitedNeighbour {
  return { ...neighbour, memo: cite(board, neighbour.memo) };
}

function idList(ids: string[]): string {
  return ids.slice(0, IDS_SHOWN).join(", ") + (ids.length > IDS_SHOWN ? ` and ${ids.length - IDS_SHOWN} more` : "");
}

function renderLink({ memo, otherMemoIds, denialIds }: CitedNeighbour): string {
  const lines = [renderMemo(memo, 1)];
  if (otherMemoIds.length > 0) lines.push(`  also between them: ${idList(otherMemoIds)}`);
  if (denialIds.length > 0) lines.push(`  a DENIAL between them: ${idList(denialIds)}`);
  return lines.join("\n");
}

function renderNeighbour(neighbour: CitedNeighbour): string {
  return `[${neighbour.nodeId}] ${renderLink(neighbour)}`;
}

export const neighbours = defineOperation({
  name: "neighbours",
  summary: "List who is linked to a node, the best-evidenced first, each with a quote.",
  ...READ_ONLY_QUERY,
  input: z.strictObject({
    nodeId: z.string().describe("The node: an id, name or alias."),
    includeLeads: includeLeadsField,
    statementLimit: statementLimitField,
    ...pageFields,
  }),
  output: pagedSchema(CitedNeighbour).extend({
    total: z.int(),
    denialIds: z.array(z.string()).describe("Denials between this node and nodes that nothing else links it to."),
  }),
  cli: { positional: ["nodeId"] },
  async run(context, input) {
    const board = await context.board();
    const options = {
      includePrivate: context.includePrivate,
      includeLeads: input.includeLeads,
      statementLimit: input.statementLimit ?? context.statementLimit,
      ...timeOptionsIn(input),
    };
    const ties = tiesOf(board, getNodeByPartialName(board, input.nodeId, options).nodeId, options);
    const linked = ties.filter(({ links }) => links.length > 0);
    const load = (offset: number, count: number): CitedNeighbour[] => {
      const found = linked.slice(offset, offset + count).flatMap((tie) => toNeighbour(board, tie, options));
      return found.map((neighbour) => citeNeighbour(board, neighbour));
    };
    return {
      ...rankedPage(context, input, load, renderNeighbour),
      total: linked.length,
      denialIds: [...new Set(ties.flatMap((tie) => (tie.links.length > 0 ? [] : tie.denialIds)))],
    };
  },
  render({ items, next, total, denialIds }) {
    const denials = denialIds.length > 0 ? ` Denials, which link nothing: ${idList(denialIds)}.` : "";
    const ending = [`${plural(total, "neighbour")}.${denials}`, ...nextPageLine(next)];
    return [...items.map(renderNeighbour), ending.join("\n")].join("\n\n");
  },
});

const WEAK_HOPS = [
  ["lead", "is only a lead (named together)", "are only leads (named together)"],
  ["alleged", "is only alleged", "are only alleged"],
  ["doubtful", "is doubtful", "are doubtful"],
  ["unsourced", "has no quote", "have no quote"],
] as const;

function renderPath(title: string, from: string, { hops }: CitedPath): string {
  const warnings = WEAK_HOPS.flatMap(([standing, one, several]) => {
    const count = hops.filter((hop) => hop.standing === standing).length;
    return count > 0 ? [plural(count, `hop ${one}`, `hops ${several}`)] : [];
  });
  const chain = oneLine([from, ...hops.map(({ name }) => name)].join(" — "), 1000);
  const lines = [`${title}, ${plural(hops.length, "hop")}: ${chain}`];
  if (warnings.length > 0) lines.push(`Not established: ${warnings.join("; ")}.`);
  const quoted = hops.slice(0, HOPS_QUOTED).map((hop, index) => `${index + 1}. ${renderLink(hop)}`);
  const rest = hops.slice(HOPS_QUOTED).map(({ memo }) => memo.memoId);
  if (rest.length > 0) quoted.push(`The other hops (see them with \`memos\`): ${oneLine(rest.join(", "), 1000)}`);
  return [lines.join("\n"), ...quoted].join("\n\n");
}

export const path = defineOperation({
  name: "path",
  summary: "Show how two nodes are connected: the shortest and the best-evidenced way, with a quote for each hop.",
  ...READ_ONLY_QUERY,
  input: z.strictObject({
    from: z.string().describe("One end: an id, name or alias."),
    to: z.string().describe("The other end."),
    includeLeads: includeLeadsField,
    statementLimit: statementLimitField,
  }),
  output: z.object({
    from: z.object({ nodeId: z.string(), name: z.string() }),
    to: z.object({ nodeId: z.string(), name: z.string() }),
    shortest: CitedPath.optional().describe("Absent when nothing connects the two."),
    bestEvidenced: CitedPath.optional(),
    denialIds,
  }),
  cli: { positional: ["from", "to"] },
  async run(context, input) {
    const board = await context.board();
    const options = {
      includePrivate: context.includePrivate,
      includeLeads: input.includeLeads,
      statementLimit: input.statementLimit ?? context.statementLimit,
      ...timeOptionsIn(input),
    };
    const { shortest, bestEvidenced, denialIds } = findPaths(board, input.from, input.to, options);
    const cited = (found?: Path): CitedPath | undefined => {
      return found && { ...found, hops: found.hops.map((hop) => citeNeighbour(board, hop)) };
    };
    const end = (reference: string): { nodeId: string; name: string } => {
      const { nodeId, name } = getNodeByPartialName(board, reference, options);
      return { nodeId, name };
    };
    const paths = { shortest: cited(shortest), bestEvidenced: cited(bestEvidenced) };
    return { from: end(input.from), to: end(input.to), ...paths, denialIds };
  },
  render({ from, to, shortest, bestEvidenced, denialIds }) {
    const parts = [];
    if (!shortest || !bestEvidenced) parts.push(`Nothing on this board connects ${from.name} and ${to.name}.`);
    else if (shortest.nodeIds.join("\n") === bestEvidenced.nodeIds.join("\n")) {
      parts.push(renderPath("Shortest and best-evidenced", from.name, shortest));
    } else {
      parts.push(renderPath("Shortest", from.name, shortest), renderPath("Best-evidenced", from.name, bestEvidenced));
    }
    if (denialIds.length > 0) parts.push(`A source denies something between the two: ${idList(denialIds)}.`);
    return parts.join("\n\n");
  },
});
