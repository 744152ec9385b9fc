import { existsSync } from "node:fs";
import { resolve } from "node:path";
import type {
  AgentToolResult,
  AgentToolUpdateCallback,
  ExtensionAPI,
  ExtensionCommandContext,
  ExtensionContext,
} from "@earendil-works/pi-coding-agent";
import { findBoardDir } from "../../board/locate.ts";
import { messageOf } from "../../errors.ts";
import type { Host } from "../../operations/operation.ts";
import { runOperation } from "../../operations/run.ts";
import { operationCalled } from "../../operations/table.ts";
import { listTools, runTool } from "../../operations/tools.ts";
import { renderJob } from "../../operations/web/ask-text.ts";
import { providers } from "../../operations/web/providers.ts";
import { closeBrowser } from "../../scrape/render/launch.ts";
import { watchJobs } from "../../search/ask/watch-jobs.ts";
import type { ResearchJob } from "../../search/ledger/jobs.ts";
import { isPlainObject } from "../../text/hash.ts";
import { printable } from "../../text/printable.ts";
import { liveProgress } from "./live-progress.ts";
import { PiModels } from "./models.ts";
import { runSetup } from "./setup/setup.ts";
import { offerTrust } from "./trust-prompt.ts";

interface Call {
  signal?: AbortSignal;
  onUpdate?: AgentToolUpdateCallback<unknown>;
  ctx: ExtensionContext;
}

/** The board of the last tool result in the conversation, so that a resumed one carries on with it. */
function boardInHistory(ctx: ExtensionContext): string | undefined {
  const dirs = ctx.sessionManager.getBranch().map((entry) => {
    const isOurs =
      entry.type === "message" &&
      entry.message.role === "toolResult" &&
      entry.message.toolName.startsWith("corkboard_");
    const details: unknown = isOurs && "details" in entry.message ? entry.message.details : undefined;
    return isPlainObject(details) ? details.boardDir : undefined;
  });
  return dirs.findLast((dir) => typeof dir === "string");
}

/** corkboard's side of one pi session. */
export class PiSession {
  readonly #pi: ExtensionAPI;
  readonly #tools = listTools();
  readonly #closing = new AbortController();
  readonly #trustOffers = new Map<string, Promise<unknown>>();
  #boardDir?: string;
  #watching = Promise.resolve();
  #jobsWakeModel = false;

  constructor(pi: ExtensionAPI) {
    this.#pi = pi;
  }

  async callTool(
    name: string,
    params: Record<string, unknown>,
    { signal, onUpdate, ctx }: Call,
  ): Promise<AgentToolResult<unknown>> {
    const tool = this.#tools.find((each) => each.name === name);
    if (!tool) throw new Error(`${name} is not in this build of corkboard. Run /reload.`);
    const models = new PiModels(ctx);
    const progress = liveProgress((text) => onUpdate?.({ content: [{ type: "text", text }], details: {} }));
    const host = { ...this.#host(ctx, signal), models, onProgress: progress.update };
    await this.#offerTrustOnce(ctx, typeof params.board === "string" ? params.board : host.boardDir);
    const outcome = await runTool(tool, params, host).finally(progress.stop);
    if (params.action === "research" && host.notify) this.watchJobs(ctx, true);
    this.#boardDir = outcome.boardDir ?? this.#boardDir;
    return {
      content: [{ type: "text", text: outcome.text }],
      details: { boardDir: this.#boardDir },
      structuredContent: JSON.parse(JSON.stringify(outcome.output)),
      usage: models.usage,
      isError: outcome.failed,
    };
  }

  async runCommand(command: string, args: string, ctx: ExtensionCommandContext): Promise<void> {
    const host = this.#host(ctx);
    const boardDir = args || host.boardDir;
    try {
      if (command === "trust") this.#say((await offerTrust(ctx, resolve(ctx.cwd, boardDir ?? "."), true)) ?? "");
      else if (command === "setup")
        await runSetup(
          ctx,
          this.#tools.map(({ name }) => name),
        );
      else if (command === "status")
        this.#say((await runOperation(providers, { provider: args || undefined }, host)).text);
      else this.#say((await runOperation(operationCalled(command), {}, { ...host, boardDir })).text);
    } catch (error) {
      this.#say(printable(messageOf(error)));
    }
  }

  /**
   * Reports research jobs as they end. A report starts a model turn only if the model used research in this session.
   */
  watchJobs(ctx: ExtensionContext, wakesModel: boolean): void {
    this.#jobsWakeModel ||= wakesModel;
    const { cwd, notify } = this.#host(ctx);
    const tell = (job: ResearchJob): void => {
      const text = printable(`News of a research job:\n${renderJob(job)}`);
      if (this.#jobsWakeModel) notify?.(text);
      else this.#say(text);
    };
    this.#watching = this.#watching
      .then(() => watchJobs(cwd, this.#closing.signal, tell))
      .catch((error: unknown) => this.#say(printable(`Research jobs are no longer watched: ${messageOf(error)}`)));
  }

  async close(): Promise<void> {
    this.#closing.abort();
    await closeBrowser();
  }

  #host(ctx: ExtensionContext, signal?: AbortSignal): Host {
    this.#boardDir ??= boardInHistory(ctx);
    if (this.#boardDir && !existsSync(this.#boardDir)) this.#boardDir = undefined;
    return {
      caller: "agent",
      cwd: ctx.cwd,
      boardDir: this.#boardDir,
      signal: AbortSignal.any([this.#closing.signal, ...(signal ? [signal] : [])]),
      events: this.#pi.events,
      // With -p, pi exits as soon as the model stops.
      notify: ctx.hasUI ? (text) => this.#say(text, { deliverAs: "followUp", triggerTurn: true }) : undefined,
    };
  }

  async #offerTrustOnce(ctx: ExtensionContext, named: string | undefined): Promise<void> {
    const dir = ctx.hasUI && findBoardDir(resolve(ctx.cwd, named ?? "."));
    if (!dir) return;
    // If the board does not open, the tool call itself reports that.
    const offer = this.#trustOffers.get(dir) ?? offerTrust(ctx, dir, false).catch(() => undefined);
    this.#trustOffers.set(dir, offer);
    await offer;
  }

  #say(text: string, options?: Parameters<ExtensionAPI["sendMessage"]>[1]): void {
    if (!this.#closing.signal.aborted)
      this.#pi.sendMessage({ customType: "corkboard", content: text, display: true }, options);
  }
}
