import { existsSync } from "node:fs";
import type { ExtensionAPI, ExtensionCommandContext, ExtensionContext } from "@earendil-works/pi-coding-agent";
import { withoutBlanks } from "../../operations/blank-arguments.ts";
import { pendingMarkerPath } from "../../search/ledger/pending-marker.ts";
import { readManifest } from "./manifest.ts";
import { offeredTools } from "./offered-tools.ts";
import { withOptionalArguments } from "./optional-arguments.ts";
import type { PiSession } from "./session.ts";
import { renderersFor } from "./tool-display.ts";

type Command = "coverage" | "view" | "trust" | "setup" | "status";

const COMMANDS: Record<Command, string> = {
  coverage: "What the board holds, what is waiting and what it has cost",
  view: "Write the board's viewer, one HTML file",
  trust: "Let a board that you did not make here run its code and settings",
  setup: "Providers, keys, limits, tools and the command-line launcher",
  status: "Search providers: health and budgets",
};

/** This is all that loads when pi starts. The rest comes with the first tool call or command. */
export function register(pi: ExtensionAPI): void {
  const manifest = readManifest();
  let loading: Promise<PiSession> | undefined;
  const session = (): Promise<PiSession> => {
    loading ??= import("./session.ts").then(({ PiSession }) => new PiSession(pi));
    return loading;
  };
  const ours = manifest.tools.map(({ name }) => name);
  // Tools that our settings disabled. Tracked so that those excluded with pi's own --tools are never re-enabled.
  let switchedOff: string[] = [];
  const applySwitches = async (ctx: ExtensionContext): Promise<void> => {
    const offered = await offeredTools(manifest, ctx.cwd);
    const wanted = [...new Set([...pi.getActiveTools(), ...switchedOff])];
    switchedOff = wanted.filter((name) => ours.includes(name) && !offered.includes(name));
    pi.setActiveTools(wanted.filter((name) => !switchedOff.includes(name)));
  };

  for (const tool of manifest.tools) {
    pi.registerTool({
      ...tool,
      label: tool.name,
      // Each step of a turn may need the one before: `init` then `add`, `ingest` then `extract`.
      executionMode: "sequential",
      // Before pi checks them against the schema, where "" is none of an argument's choices.
      prepareArguments: (given) => withoutBlanks(given ?? {}),
      ...renderersFor(tool.name),
      execute: async (_id, params, signal, onUpdate, ctx) =>
        (await session()).callTool(tool.name, params as Record<string, unknown>, { signal, onUpdate, ctx }),
    });
  }
  for (const [command, description] of Object.entries(COMMANDS) as [Command, string][]) {
    const handler = async (args: string, ctx: ExtensionCommandContext): Promise<void> => {
      await (await session()).runCommand(command, args.trim(), ctx);
      if (command === "setup" || command === "trust") await applySwitches(ctx);
    };
    pi.registerCommand(`corkboard-${command}`, { description, handler });
  }
  pi.on("before_provider_request", ({ payload }) => withOptionalArguments(payload, ours));
  pi.on("session_start", async (_event, ctx) => {
    await applySwitches(ctx);
    // Without a UI, nobody would see the notice that a research job ended.
    if (ctx.hasUI && existsSync(pendingMarkerPath(ctx.cwd))) (await session()).watchJobs(ctx, false);
  });
  pi.on("session_shutdown", async () => {
    await (await loading)?.close();
    loading = undefined;
  });
}
