import { existsSync } from "node:fs";
import { z } from "zod";
import { homePath } from "../../config/home.ts";
import type { Capability } from "../../config/sections/search.ts";
import { Failure } from "../failure.ts";
import { at, errorMessageIn, linksIn, listAt, numberAt, parseJson, requiredText, rowsAt } from "../json.ts";
import { Filters } from "../options.ts";
import type { Call, Cited, Cost, Provider } from "../provider.ts";
import { Panel } from "../results.ts";
import { runCommand } from "./shared/command.ts";
import { jobStateOf } from "./shared/jobs.ts";
import { lonePageIn } from "./shared/pages.ts";

const KEY_VARIABLE = "SEARCH_CUSTOM_API_KEY";
const ReportedKind = z
  .enum(["bad_key", "no_credit", "rate_limited", "blocked", "unavailable", "bad_request", "page_failed"])
  .catch("unavailable");

/** Never an untrusted board's folder, where a relative path would name that board's files. */
function folderFor({ board, config: { cwd } }: Call): string {
  if (cwd && !existsSync(cwd)) throw new Failure("bad_request", `There is no folder ${cwd} (providers.custom.cwd).`);
  if (cwd) return cwd;
  return board?.trusted ? board.dir : homePath();
}

async function ask(capability: Capability, fields: object, call: Call): Promise<unknown> {
  const stdin = `${JSON.stringify({ capability, ...fields, options: call.native })}\n`;
  const command = call.config.commands?.[capability] ?? call.config.command ?? "";
  const run = { command, stdin, cwd: folderFor(call), env: { [KEY_VARIABLE]: call.key } };
  const { stdout, exitError } = await runCommand(run, call);
  const reply = parseJson(stdout);
  // With a status, the error is a research job's and not this call's.
  if (at(reply, "error") && !(capability === "research" && at(reply, "status") === "failed")) {
    const waitS = numberAt(reply, "error.retryAfterS");
    const message = errorMessageIn(reply) ?? "The command reported an error.";
    throw new Failure(ReportedKind.parse(at(reply, "error.kind")), message, { retryAfterMs: waitS && waitS * 1000 });
  }
  if (exitError) throw new Failure("unavailable", exitError, { mayBeCharged: true });
  if (reply === undefined)
    throw new Failure("malformed", "The command must print one JSON object, and only that, on stdout.");
  return reply;
}

const costIn = (reply: unknown): Cost => ({ usd: numberAt(reply, "usd") });

function citedIn(reply: unknown): Cited {
  return { text: requiredText(reply, "text"), citations: linksIn(listAt(reply, "citations")) };
}

/** The user's own command: one JSON request on stdin, one JSON reply on stdout, progress on stderr. */
export const custom: Provider = {
  name: "custom",
  tier: "free",
  key: { variables: [KEY_VARIABLE], optional: true },
  needs({ config: { command, commands, capabilities = ["search"] } }, capability) {
    if (commands?.[capability]) return undefined;
    if (!command) return `Set providers.custom.${commands ? `commands.${capability}` : "command"}.`;
    return capabilities.includes(capability) ? undefined : `Add "${capability}" to providers.custom.capabilities.`;
  },
  search: {
    filters: Filters.keyof().options,
    maxCount: 100,
    async run({ page, ...request }, call) {
      const reply = await ask("search", request, call);
      const panels = listAt(reply, "panels").flatMap((panel) => Panel.omit({ html: true }).safeParse(panel).data ?? []);
      return { hits: linksIn(rowsAt(reply, "hits"), { text: "text" }), panels, ...costIn(reply) };
    },
  },
  contents: {
    timeoutS: 60,
    async run(request, call) {
      const reply = await ask("contents", request, call);
      return { ...lonePageIn(reply, "markdown"), ...costIn(reply) };
    },
  },
  answer: {
    timeoutS: 120,
    async run({ query }, call) {
      const reply = await ask("answer", { query }, call);
      return { ...citedIn(reply), ...costIn(reply) };
    },
  },
  research: {
    async run({ query }, call) {
      const reply = await ask("research", { action: "start", query }, call);
      return { id: requiredText(reply, "id"), ...costIn(reply) };
    },
    async poll(id, call) {
      const job = await ask("research", { action: "poll", id }, call);
      return jobStateOf(job, citedIn, costIn(job).usd);
    },
    cancel: (id, call) => ask("research", { action: "cancel", id }, call),
  },
};
