import { z } from "zod";
import { Corkboard } from "../board/corkboard.ts";
import { noteStepOutcome } from "../board/failed-steps.ts";
import { findBoardDir } from "../board/locate.ts";
import { addNotice, noticesOf } from "../board/notices.ts";
import { protectPrivateNodes, withholderOf } from "../board/privacy/gate.ts";
import { logRun } from "../board/runs.ts";
import { redact } from "../config/secrets.ts";
import { loadSettings } from "../config/settings.ts";
import { CorkboardError, codeOf, messageOf } from "../errors.ts";
import { nearest } from "../text/nearest.ts";
import { oneLine, printable } from "../text/printable.ts";
import { describeIssues } from "../text/validate.ts";
import { WITHHELD } from "../text/withheld-mark.ts";
import { WITHHOLDS_NOTHING, type Withholder } from "../text/withhold.ts";
import { type Context, type Host, isTheUser, type Operation } from "./operation.ts";
import { resolveBoardPath, resolveCallerPath } from "./paths.ts";

export interface Outcome {
  output: unknown;
  /** The operation's rendering, safe to print. */
  text: string;
  failed: boolean;
  /** Things the caller should know that are not part of the result. */
  notices: string[];
}

const WITHHELD_NOTICE = `A private name is left out where it says ${WITHHELD}, so those words are not the source's own.`;

function parseInput(operation: Operation, raw: unknown): Record<string, unknown> {
  const result = operation.input.safeParse(raw);
  if (result.success) return result.data;
  const unknown = result.error.issues.find((issue) => issue.code === "unrecognized_keys" && issue.path.length === 0);
  const key = unknown?.code === "unrecognized_keys" ? unknown.keys[0] : undefined;
  const guess = key && nearest(key, Object.keys(operation.input.shape));
  const problem = guess ? `there is no "${key}" (the nearest is "${guess}")` : describeIssues(result.error);
  throw new CorkboardError("invalid_input", `Wrong arguments for ${operation.name}: ${problem}.`);
}

/** The board is opened on first use; `opened` gives it if that has happened. */
type OpenContext = Context & { opened(): Corkboard | undefined; withholder(): Withholder };

function contextFor(host: Host): OpenContext {
  let opening: Promise<Corkboard> | undefined;
  let opened: Corkboard | undefined;
  const includesPrivate = (): boolean => isTheUser(host) || (opened?.settings ?? loadSettings()).privacy.show_to_agents;
  const withholder = (): Withholder => (opened ? withholderOf(opened, includesPrivate()) : WITHHOLDS_NOTHING);
  const open = async (): Promise<Corkboard> => {
    const dir = resolveBoardPath(host, host.boardDir ?? ".");
    if (host.confinedTo) resolveBoardPath(host, findBoardDir(dir) ?? dir);
    opened = await Corkboard.open(dir);
    if (!includesPrivate()) protectPrivateNodes(opened);
    return opened;
  };
  const board = (): Promise<Corkboard> => {
    opening ??= open();
    return opening;
  };
  const optionalBoard = async (): Promise<Corkboard | undefined> => {
    return host.boardDir !== undefined || findBoardDir(host.cwd) ? board() : undefined;
  };
  const { onProgress } = host;
  return {
    ...host,
    onProgress:
      onProgress &&
      ((p) =>
        onProgress({ ...p, message: p.message && printable(redact(oneLine(withholder().text(p.message), 200))) })),
    get includePrivate() {
      return includesPrivate();
    },
    board,
    optionalBoard,
    settings: async () => (await optionalBoard())?.settings ?? loadSettings(),
    resolvePath: (path, access) => resolveCallerPath(host, path, access),
    opened: () => opened,
    withholder,
  };
}

function noticesFor(board: Corkboard | undefined): string[] {
  if (!board) return [];
  const notices = noticesOf(board).map((notice) => printable(redact(notice)));
  if (board.settings.ignored.length === 0) return notices;
  const keys = board.settings.ignored.join(", ");
  return [
    `This board is not trusted here, so these settings had no effect: ${keys}. The user can run \`corkboard trust\`.`,
    ...notices,
  ];
}

function toCallerError(error: unknown, host: Host): unknown {
  if (error instanceof CorkboardError)
    return new CorkboardError(error.code, printable(redact(error.message)), { cause: error });
  if (host.signal?.aborted) return new CorkboardError("cancelled", "Cancelled. What was finished is kept.");
  if (error instanceof z.ZodError) return new CorkboardError("invalid_input", printable(describeIssues(error)));
  if (error instanceof Error) error.message = printable(redact(error.message));
  return error;
}

/** These say nothing about whether the step would work if asked for rightly. */
const CALLER_FAULTS = ["invalid_input", "not_found", "ambiguous", "cancelled"];

/** Whether a call is a step of the loop as triage proposes it, and not an estimate or a look at given pages or queries. */
function worksAQueue({ group, readOnly }: Operation, input: Record<string, unknown>): boolean {
  return group === "loop" && !readOnly && !input.estimate && !input.urls && !input.queries;
}

function logFailure(board: Corkboard, operation: Operation, error: unknown): void {
  try {
    logRun(board, { step: operation.name, action: "failed", error: messageOf(error) });
    if (operation.group === "loop" && !CALLER_FAULTS.includes(codeOf(error) ?? ""))
      noteStepOutcome(board, operation.name, true);
  } catch {
    // Often the original error is that the board is not writable. The caller gets that error, not this one.
  }
}

function withholdInMessage(error: Error, context: OpenContext): void {
  try {
    const message = context.withholder().text(error.message);
    if (message !== error.message) error.message = message;
  } catch {
    // A board that cannot be read gives no names. The caller gets the first error, not this one.
  }
}

/**
 * Gives `work` a context for one call, and closes the board after it. Every result and error leaves through here, so
 * this is where private names are withheld from a caller who may not see them.
 */
export async function withContext<Result>(
  host: Host,
  work: (context: OpenContext) => Promise<Result>,
): Promise<Result> {
  const context = contextFor(host);
  try {
    const result = await work(context);
    return context.withholder().deep(result);
  } catch (error) {
    if (error instanceof Error) withholdInMessage(error, context);
    throw toCallerError(error, host);
  } finally {
    context.opened()?.close();
  }
}

/** Checks the input, runs the operation and renders its result. */
export function runOperation(operation: Operation, rawInput: unknown, host: Host): Promise<Outcome> {
  return withContext(host, async (context) => {
    try {
      const input = parseInput(operation, rawInput);
      const found = await operation.run(context, input);
      // Before rendering, which may cut a name in two.
      const output = context.withholder().deep(found);
      const failed = operation.failed?.(output) ?? false;
      const board = context.opened();
      if (board && worksAQueue(operation, input)) noteStepOutcome(board, operation.name, failed);
      const text = printable(redact(operation.render(output, input)));
      if (board && !context.includePrivate && text.includes(WITHHELD)) addNotice(board, WITHHELD_NOTICE);
      return {
        output,
        text,
        failed,
        notices: noticesFor(context.opened()),
      };
    } catch (error) {
      const board = context.opened();
      if (board && !operation.readOnly) logFailure(board, operation, error);
      throw error;
    }
  });
}
