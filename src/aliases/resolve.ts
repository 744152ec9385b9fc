import { z } from "zod";
import { Budget } from "../board/budget.ts";
import type { Corkboard } from "../board/corkboard.ts";
import {
  Alias,
  aliasesOf,
  askWhichItem,
  isMissingAliases,
  markAliasesChecked,
  nodesMissingAliases,
  qidOf,
  type WikidataChoice,
} from "../board/identity/aliases.ts";
import { readCounter } from "../board/info.ts";
import { releaseLease, takeLease } from "../board/leases.ts";
import { refreshIndex } from "../board/mention-index.ts";
import { getNode, nodeById } from "../board/node-list.ts";
import type { Node } from "../board/records.ts";
import { logRun } from "../board/runs.ts";
import { revealsPrivate } from "../board/search/private.ts";
import { CorkboardError, codeOf, messageOf } from "../errors.ts";
import { chooseModel } from "../models/choose.ts";
import type { HostModels, LanguageModel } from "../models/model.ts";
import type { LongCallOptions } from "../progress.ts";
import { plural } from "../text/printable.ts";
import { validate } from "../text/validate.ts";
import { aliasesFromModel } from "./from-model.ts";
import { itemsFor, namesOfItems } from "./from-wikimedia.ts";
import { storeItem, storeProposals } from "./store.ts";
import { BATCH_SIZE } from "./wikidata.ts";
import { Wikimedia } from "./wikimedia.ts";

export const AliasSource = z.enum(["wikidata", "model"]);

interface AliasOptions extends LongCallOptions {
  /** Look these up, by id or name. Default: the queue. */
  nodeIds?: string[];
  /** Default: both. "wikidata" includes Wikipedia's redirects. */
  sources?: z.infer<typeof AliasSource>[];
  /** The most nodes to look up. Default: no limit. */
  limit?: number;
  /** Default: llm.default_model in the settings. */
  model?: string;
  /** The most to spend on the model. Default: only the board's cap applies. */
  maxUsd?: number;
  /** @internal */
  models?: HostModels;
}

const CheckedOptions = z.object({
  nodeIds: z.array(z.string()).optional(),
  sources: z.array(AliasSource).min(1).default(AliasSource.options),
  limit: z.int().min(1).optional(),
});

export const AliasResult = z.object({
  nodes: z.array(
    z.object({ nodeId: z.string(), name: z.string(), qid: z.string().optional(), aliases: z.array(Alias) }),
  ),
  questions: z.array(z.string()).describe("Nodes whose name fits several items: see the queue aliasQuestions."),
  failed: z.array(z.string()).describe("Nodes that could not be looked up. They stay in the queue."),
  problems: z.array(z.string()),
  left: z.int(),
  model: z.string().optional().describe("The model that was asked."),
  usd: z.number(),
  unpricedTokens: z.int(),
  cancelled: z.boolean(),
});
export type AliasResult = z.infer<typeof AliasResult>;

/** A "failed" source is not asked again in the same call. "off" means not chosen or not available. */
type SourceState = "on" | "off" | "failed";

interface AliasRun {
  board: Corkboard;
  options: AliasOptions;
  api: Wikimedia;
  budget: Budget;
  model?: LanguageModel;
  state: Record<z.infer<typeof AliasSource>, SourceState>;
  result: AliasResult;
}

export function emptyAliasResult(board: Corkboard): AliasResult {
  const left = readCounter(board.db, "nodesMissingAliases");
  return { nodes: [], questions: [], failed: [], problems: [], left, usd: 0, unpricedTokens: 0, cancelled: false };
}

export function namesOf(board: Corkboard, reference: string): AliasResult["nodes"][number] {
  const { nodeId, name } = getNode(board, reference);
  return { nodeId, name, qid: qidOf(board, nodeId), aliases: aliasesOf(board, nodeId) };
}

function noteFailure({ board, options, result }: AliasRun, error: unknown): void {
  if (options.signal?.aborted) return;
  result.problems.push(messageOf(error));
  logRun(board, { step: "aliases", action: "look_up", error: messageOf(error) });
}

/** False if it was merged, removed or made private while we waited for an answer. */
function isStillThere(board: Corkboard, node: Node): boolean {
  const current = nodeById(board, node.nodeId);
  return current?.nodeId === node.nodeId && !current.private;
}

function ifStillThere(board: Corkboard, node: Node, write: () => void): void {
  board.db.write(() => isStillThere(board, node) && write());
}

/**
 * Stores the item of each node that matches exactly one. Returns the remaining candidates of every completed lookup.
 */
async function identify(
  run: AliasRun,
  nodes: Node[],
  onNode?: (node: Node) => void,
): Promise<Map<Node, WikidataChoice[]>> {
  const { board, api } = run;
  const choices = new Map<Node, WikidataChoice[]>();
  const identified = new Map<Node, string>();
  const fail = (error: unknown): void => {
    run.state.wikidata = codeOf(error) === "offline" ? "off" : "failed";
    noteFailure(run, error);
  };
  for (const node of nodes) {
    if (run.state.wikidata !== "on") break;
    onNode?.(node);
    if (!isStillThere(board, node)) continue;
    if (revealsPrivate(board, node.name)) {
      run.result.problems.push(`${node.nodeId} was not looked up: its name gives away something private.`);
      choices.set(node, []);
      continue;
    }
    const items = await itemsFor(board, api, node).catch(fail);
    if (items?.length === 1 && items[0]) identified.set(node, items[0].qid);
    else if (items) choices.set(node, items);
  }
  const qids = [...new Set(identified.values())];
  const names = await namesOfItems(api, qids, (error) => noteFailure(run, error)).catch(fail);
  for (const [node, qid] of names ? identified : []) {
    const found = names?.get(qid);
    if (found) ifStillThere(board, node, () => storeItem(board, node, qid, found));
    if (!found || found.wikipedia || aliasesOf(board, node.nodeId).length > 0) choices.set(node, []);
  }
  return choices;
}

/** Returns the nodes whose Wikidata lookup completed. */
async function askWikidata(run: AliasRun, nodes: Node[], onNode: (node: Node) => void): Promise<Set<Node>> {
  const { board } = run;
  const choices = await identify(run, nodes, onNode);
  // A second pass: items just found for neighbours may decide the ambiguous nodes. The searches are cached.
  const undecided = [...choices].flatMap(([node, items]) => (items.length > 1 ? node : []));
  for (const [node, items] of await identify(run, undecided)) choices.set(node, items);
  for (const [node, items] of choices) {
    if (items.length < 2 || qidOf(board, node.nodeId)) continue;
    ifStillThere(board, node, () => askWhichItem(board, node.nodeId, items));
    run.result.questions.push(node.nodeId);
  }
  return new Set(choices.keys());
}

async function askTheModel(run: AliasRun, nodes: Node[]): Promise<boolean> {
  const { board, model, budget, options } = run;
  if (!model || run.state.model !== "on" || nodes.length === 0 || options.signal?.aborted) return false;
  run.result.model = model.id;
  try {
    const proposed = await aliasesFromModel(board, model, nodes, { step: "aliases", budget, signal: options.signal });
    if ("problem" in proposed) {
      // These count as looked up, or every later call would pay for the same reply.
      run.state.model = "failed";
      const advice = `${plural(nodes.length, "node")} left the queue with no alias; \`aliases NODE\` asks again.`;
      noteFailure(run, new CorkboardError("model_failed", `${proposed.problem} ${advice}`));
      return true;
    }
    for (const node of nodes) {
      ifStillThere(board, node, () =>
        storeProposals(board, node, proposed.get(node.nodeId) ?? [], `model:${model.id}`),
      );
    }
    return true;
  } catch (error) {
    run.state.model = "failed";
    noteFailure(run, error);
    return false;
  }
}

async function resolveBatch(run: AliasRun, nodes: Node[], onNode: (node: Node) => void): Promise<void> {
  const { board, state, result } = run;
  const looked = await askWikidata(run, nodes, onNode);
  // A model would only guess at a name that fits several items.
  const settled = nodes.filter(({ nodeId }) => !result.questions.includes(nodeId));
  const lacking = settled.filter((node) => isStillThere(board, node) && aliasesOf(board, node.nodeId).length === 0);
  const modelLooked = await askTheModel(run, lacking);
  for (const node of settled) {
    const hasAliases = aliasesOf(board, node.nodeId).length > 0;
    const allLooked = (looked.has(node) || state.wikidata === "off") && (modelLooked || state.model === "off");
    const isFound = hasAliases && (looked.has(node) || lacking.includes(node));
    if (isFound || (allLooked && (looked.has(node) || modelLooked))) {
      ifStillThere(board, node, () => {
        markAliasesChecked(board, node.nodeId);
        result.nodes.push(namesOf(board, node.nodeId));
      });
    } else if (!run.options.signal?.aborted) result.failed.push(node.nodeId);
  }
}

function nodesToLookUp(board: Corkboard, { nodeIds, limit = Number.MAX_SAFE_INTEGER - 1 }: AliasOptions): Node[] {
  if (!nodeIds) return nodesMissingAliases(board, { limit }).items;
  const nodes = nodeIds.map((reference) => getNode(board, reference));
  const hidden = nodes.find((node) => node.private);
  if (!hidden) return nodes.slice(0, limit);
  throw new CorkboardError(
    "forbidden",
    `"${hidden.nodeId}" is private, so it is never looked up. Give its aliases by hand.`,
  );
}

/**
 * Finds other names for nodes: in Wikidata and Wikipedia's redirects, then from a model for those that still have none.
 * Failed lookups are reported in the result. Throws for invalid options, an unknown or private node in `nodeIds`, or a
 * `model` that is not available.
 */
export async function resolveAliases(board: Corkboard, options: AliasOptions = {}): Promise<AliasResult> {
  const { sources } = validate(CheckedOptions, options, "The options of resolveAliases");
  const { signal } = options;
  const nodes = nodesToLookUp(board, options);
  const result = emptyAliasResult(board);
  if (nodes.length === 0) return result;
  await refreshIndex(board, options);
  const model = sources.includes("model") ? await chooseModel(board.settings, options) : undefined;
  const state: AliasRun["state"] = {
    wikidata: sources.includes("wikidata") ? "on" : "off",
    model: model ? "on" : "off",
  };
  if (!model && state.wikidata === "off")
    result.problems.push("There is no model to ask. Set ANTHROPIC_API_KEY or llm.base_url.");
  const budget = new Budget(board, options.maxUsd);
  const run = { board, options, api: new Wikimedia(board.settings, signal), budget, model, state, result };
  const onNode = (node: Node): void => {
    options.onProgress?.({ step: "aliases", done: nodes.indexOf(node), total: nodes.length, message: node.name });
  };
  for (let at = 0; at < nodes.length && !signal?.aborted; at += BATCH_SIZE) {
    const leased = nodes.slice(at, at + BATCH_SIZE).filter(({ nodeId }) => takeLease(board, `aliases:${nodeId}`));
    try {
      const waiting = leased.filter(({ nodeId }) => options.nodeIds || isMissingAliases(board, nodeId));
      await resolveBatch(run, waiting, onNode);
    } finally {
      for (const { nodeId } of leased) releaseLease(board, `aliases:${nodeId}`);
    }
  }
  const { usd, tokens } = budget.spent;
  const left = readCounter(board.db, "nodesMissingAliases");
  return { ...result, left, usd, unpricedTokens: tokens, cancelled: signal?.aborted === true };
}
