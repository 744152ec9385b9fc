import { z } from "zod";
import { changeAliases, identifyNode } from "../../aliases/manual.ts";
import { AliasResult, AliasSource, emptyAliasResult, namesOf, resolveAliases } from "../../aliases/resolve.ts";
import { getNode } from "../../board/node-list.ts";
import { CorkboardError } from "../../errors.ts";
import { dollars, oneLine, plural } from "../../text/printable.ts";
import { maxUsdField } from "../fields.ts";
import { defineOperation } from "../operation.ts";
import { firstLines } from "./lines.ts";

function renderNames({ nodeId, qid, aliases }: AliasResult["nodes"][number]): string {
  const origins = [...new Set(aliases.map(({ origin }) => origin))].map((origin) => {
    const names = aliases.filter((alias) => alias.origin === origin).map(({ alias }) => alias);
    return `${oneLine(names.join("; "), 250)} (${origin})`;
  });
  return `${nodeId}${qid ? ` [${qid}]` : ""}: ${origins.join(", ") || "no other name"}`;
}

export const aliases = defineOperation({
  name: "aliases",
  summary: "Find other names for nodes in Wikidata, Wikipedia or from a model, or set them by hand.",
  group: "loop",
  tool: "edit",
  input: z.strictObject({
    names: z.array(z.string()).optional().describe("Nodes, by id or name. Default: those with no alias yet."),
    aliases: z.array(z.string()).optional().describe("Names to give one node, with no look-up."),
    remove: z.array(z.string()).optional().describe("Names to take from one node. No look-up brings them back."),
    qid: z
      .string()
      .regex(/^(Q[1-9]\d*|none)$/, 'expected an id such as Q5679, or "none"')
      .optional()
      .describe('The item of Wikidata that one node is, or "none". It answers a question in aliasQuestions.'),
    sources: z.array(AliasSource).min(1).optional().describe("Where to look. Default: both."),
    limit: z.int().min(1).optional().describe("The most nodes to look up."),
    model: z.string().optional().describe("The model to ask."),
    maxUsd: maxUsdField,
  }),
  output: AliasResult,
  cli: { positional: ["names"], flags: { aliases: "alias", sources: "source" } },
  async run(context, { names, aliases: add, remove, qid, ...options }) {
    const board = await context.board();
    const { signal, onProgress, models } = context;
    const nodes = names?.length ? names.map((name) => getNode(board, name, context)) : undefined;
    if (!add && !remove && !qid) {
      const nodeIds = nodes?.map(({ nodeId }) => nodeId);
      return resolveAliases(board, { ...options, nodeIds, signal, onProgress, models });
    }
    const [node, ...others] = nodes ?? [];
    if (!node || others.length > 0)
      throw new CorkboardError("invalid_input", "Name the one node whose aliases to set.");
    const problems = qid ? await identifyNode(board, node, qid, signal) : [];
    if (add || remove) changeAliases(board, node, { add: add ?? [], remove: remove ?? [], by: context.caller });
    return { ...emptyAliasResult(board), nodes: [namesOf(board, node.nodeId)], problems };
  },
  render({ nodes, questions, failed, problems, left, model, usd, unpricedTokens, cancelled }) {
    const unpriced = unpricedTokens > 0 ? ` and ${plural(unpricedTokens, "token")} at an unknown price` : "";
    const lines = [
      ...firstLines(nodes.map(renderNames)),
      ...problems.map((problem) => `problem: ${problem}`),
      questions.length > 0 &&
        `${plural(questions.length, "name")} with several matches: see \`triage aliasQuestions\`.`,
      failed.length > 0 && `Could not look up ${plural(failed.length, "node")}. Try again, or set aliases by hand.`,
      model && `Asked ${model}.`,
      cancelled && "Cancelled.",
      `${plural(left, "node")} left to look up. Spent ${dollars(usd)}${unpriced}.`,
    ];
    return lines.filter(Boolean).join("\n");
  },
  failed: ({ nodes, questions, failed }) => failed.length > 0 && nodes.length + questions.length === 0,
});
