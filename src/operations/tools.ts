import { z } from "zod";
import { CorkboardError, codeOf, messageOf } from "../errors.ts";
import { canAsk } from "../search/ask/route.ts";
import { isPlainObject } from "../text/hash.ts";
import { nearest } from "../text/nearest.ts";
import { withoutBlanks } from "./blank-arguments.ts";
import { describeFields, type Field, type FieldSchema, fieldsOf } from "./describe.ts";
import { AGENT_PAGE_CHARS, STATEMENTS_FOR_READERS } from "./fields.ts";
import type { Host, Operation, ToolName } from "./operation.ts";
import { resolveBoardPath } from "./paths.ts";
import { type Outcome, runOperation, withContext } from "./run.ts";
import { actionOf, REMOTE_OPERATIONS } from "./table.ts";
import { matchSingularOrPlural, withoutFillers } from "./tool-arguments.ts";
import { TOOL_TEXTS } from "./tool-texts.ts";

// pi does not truncate results. Operations page well below this limit, so it is only a safeguard.
const MAX_RESULT_CHARS = 50_000;
// A full page, with its heading and its last lines.
const LONG_PAGE_CHARS = AGENT_PAGE_CHARS + 2000;

/** Which forms of a result the model may be shown. Each must fit a page. */
type Shown = "text" | "text or JSON";

let allTools: Tool[] | undefined;

/** An agent's tool: several operations under one name. By default its schema lists only their common arguments. */
export interface Tool {
  name: string;
  description: string;
  parameters: { type: "object"; properties: Record<string, FieldSchema>; required?: string[] };
  operations: Operation[];
  defaultAction?: string;
}

/** A field's type alone. Every byte of a tool's schema is sent with every request. */
function bareType({ type, enum: choices, items, anyOf }: FieldSchema): FieldSchema {
  if (anyOf) return { anyOf: anyOf.map(bareType) };
  return { type, ...(choices && { enum: choices }), ...(items && { items: bareType(items) }) };
}

/** One argument's type over all of a tool's actions, which need not agree on it. */
function typeOf(name: string, fields: Field[]): FieldSchema {
  const types = new Set(
    fields.filter((field) => field.name === name).map(({ schema }) => JSON.stringify(bareType(schema))),
  );
  const [first = {}, ...others] = [...types].map((type) => JSON.parse(type) as FieldSchema);
  return others.length === 0 ? first : { anyOf: [first, ...others] };
}

function buildTool(toolName: ToolName, inSchema: "common" | "all"): Tool {
  const { description, defaultAction, common } = TOOL_TEXTS[toolName];
  const operations = REMOTE_OPERATIONS.filter((operation) => operation.tool === toolName);
  const fields = operations.flatMap(fieldsOf);
  const properties: Record<string, FieldSchema> = {};
  if (operations.length > 1) properties.action = { type: "string", enum: operations.map(actionOf) };
  for (const { name } of fields.filter((field) => inSchema === "all" || field.name in common)) {
    properties[name] = { ...typeOf(name, fields), ...(common[name] && { description: common[name] }) };
  }
  Object.assign(properties, { board: { type: "string" }, help: { type: "boolean" } });
  const parameters = { type: "object" as const, properties };
  return { name: `corkboard_${toolName}`, description, parameters, operations, defaultAction };
}

/** `inSchema` chooses which arguments the schemas list. Unlisted ones are still accepted. */
export function listTools(inSchema: "common" | "all" = "common"): Tool[] {
  return (Object.keys(TOOL_TEXTS) as ToolName[]).map((name) => buildTool(name, inSchema));
}

/** The tools that are switched on, with all their arguments. `corkboard_ask` needs a provider. */
export async function offeredTools(host: Host): Promise<Tool[]> {
  // With broken settings everything is offered, so that the first call can say what is wrong.
  const settings = await withContext(host, (context) => context.settings()).catch(() => undefined);
  const isOff = (name: string): boolean => {
    if (!settings) return false;
    return settings.tools.disabled.includes(name) || (name === "corkboard_ask" && !canAsk(settings));
  };
  allTools ??= listTools("all");
  return allTools.filter(({ name }) => !isOff(name));
}

function helpFor(operations: Operation[]): string {
  return operations.map((op) => `action "${actionOf(op)}": ${op.summary}\n${describeFields(op)}`).join("\n\n");
}

function summaries(tool: Tool): string {
  return tool.operations.map((operation) => `- ${actionOf(operation)}: ${operation.summary}`).join("\n");
}

function withinLimit(text: string): string {
  if (text.length <= MAX_RESULT_CHARS) return text;
  const note = `[${text.length - MAX_RESULT_CHARS} characters left out here. Ask for less with \`limit\`, and page on.]`;
  return `${text.slice(0, MAX_RESULT_CHARS - 2000)}\n${note}\n${text.slice(-2000)}`.toWellFormed();
}

/** Reruns a read-only list with a smaller `limit` until it fits, so that its `next` cursor skips nothing. */
async function runToFit(
  operation: Operation,
  input: Record<string, unknown>,
  host: Host,
  shown: Shown,
): Promise<Outcome> {
  const outcome = await runOperation(operation, input, { ...host, statementLimit: STATEMENTS_FOR_READERS });
  const { output, text } = outcome;
  const count = isPlainObject(output) && Array.isArray(output.items) ? output.items.length : 0;
  const canShorten = operation.readOnly && "limit" in operation.input.shape && count > 1;
  const size = Math.max(text.length, shown === "text" ? 0 : JSON.stringify(output).length);
  if (!canShorten || size <= LONG_PAGE_CHARS) return outcome;
  const limit = Math.max(1, Math.floor((count * AGENT_PAGE_CHARS) / size));
  if (limit === input.limit) return outcome;
  const shorter = await runToFit(operation, { ...input, limit }, host, shown);
  return { ...shorter, notices: [...new Set([...shorter.notices, "This page is shortened to fit."])] };
}

const ToolArguments = z.looseObject({
  action: z.string().optional(),
  board: z.string().optional(),
  help: z.boolean().optional(),
});

/** Runs a tool call. `boardDir` in the result is the board that the call made or named, for the host to remember. */
export async function runTool(
  tool: Tool,
  rawArguments: Record<string, unknown>,
  host: Host,
  shown: Shown = "text",
): Promise<Outcome & { boardDir?: string }> {
  const parsed = ToolArguments.safeParse(withoutBlanks(rawArguments));
  if (!parsed.success) throw new CorkboardError("invalid_input", z.prettifyError(parsed.error));
  const { action = tool.defaultAction, board, help, ...input } = parsed.data;
  const operation = tool.operations.find((candidate) => actionOf(candidate) === action);
  if (help) {
    const others =
      tool.operations.length > 1 ? `Actions (pass one with help for its arguments):\n${summaries(tool)}` : "";
    const text =
      [operation && helpFor([operation]), operation?.moreHelp?.(), parsed.data.action ? "" : others]
        .filter(Boolean)
        .join("\n\n") || others;
    return { output: { help: text }, text, failed: false, notices: [] };
  }
  if (!operation) {
    const guess = action && ` The nearest to "${action}" is "${nearest(action, tool.operations.map(actionOf))}".`;
    throw new CorkboardError(
      "invalid_input",
      `${tool.name} needs one of these actions.${guess ?? ""}\n${summaries(tool)}`,
    );
  }
  const starts = operation.name === "init";
  try {
    const full = starts && board !== undefined ? { dir: board, ...input } : input;
    const outcome = await runToFit(
      operation,
      matchSingularOrPlural(operation, withoutFillers(operation, full)),
      {
        ...host,
        boardDir: board ?? host.boardDir,
      },
      shown,
    );
    const made = starts && isPlainObject(outcome.output) ? String(outcome.output.dir) : undefined;
    const text = withinLimit([...outcome.notices, outcome.text].join("\n"));
    return {
      ...outcome,
      text,
      boardDir: made ?? (board === undefined ? undefined : resolveBoardPath(host, board)),
    };
  } catch (error) {
    if (codeOf(error) !== "invalid_input") throw error;
    throw new CorkboardError("invalid_input", `${messageOf(error)}\n\n${helpFor([operation])}`);
  }
}
