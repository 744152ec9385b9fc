import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { z } from "zod";
import { codeOf } from "../../errors.ts";
import { request as fetchUrl } from "../../net/client.ts";
import { at, linksIn, listAt, parseJson, requiredText, textAt } from "../json.ts";
import type { Call, Cited, Cost, Provider, ResultLink } from "../provider.ts";
import { agentFailure, inEmptyFolder, runCommand } from "./shared/command.ts";
import { answerPrompt, citedHits, searchPrompt } from "./shared/models.ts";

const MOST_LINKS = 20;
const LINK_CHECK_MS = 10_000;
const perCall = { usd: 0.1, timeoutS: 300 };
const Source = z.strictObject({ url: z.string(), title: z.string(), snippet: z.string() });
const Reply = z.strictObject({ text: z.string(), sources: z.array(Source) });

/** The events of one turn. */
async function runTurn(prompt: string, cwd: string, call: Call): Promise<unknown[]> {
  const { command = ["codex"], model } = call.config;
  const schema = join(cwd, "schema.json");
  await writeFile(schema, JSON.stringify(z.toJSONSchema(Reply)));
  const args = ["exec", "--experimental-json", "--sandbox", "read-only", "--skip-git-repo-check"];
  args.push("--config", 'web_search="live"', "--output-schema", schema, ...(model ? ["--model", model] : []));
  const effort = textAt(call.native, "model_reasoning_effort");
  if (effort) args.push("--config", `model_reasoning_effort=${JSON.stringify(effort)}`);
  const { stdout, exitError } = await runCommand(
    { command, args, stdin: prompt, cwd, env: { CODEX_API_KEY: call.key } },
    call,
  );
  const events = stdout.split("\n").map(parseJson);
  const problem = textAt(listAt(events, "", "turn.failed"), "0.error.message") ?? exitError;
  if (problem !== undefined) throw agentFailure(problem);
  return events;
}

/** Whether a link is dead. A timeout or a bot block does not prove that the model invented it. */
async function isDeadLink({ url }: ResultLink, { settings, signal }: Call): Promise<boolean> {
  try {
    const { status } = await fetchUrl(url, {
      settings,
      signal,
      purpose: "page",
      timeoutMs: LINK_CHECK_MS,
      maxBytes: 2 ** 20,
    });
    return status === 404 || status === 410;
  } catch (error) {
    return ["network_failed", "address_refused", "invalid_input"].includes(codeOf(error) ?? "");
  }
}

async function ask(prompt: string, call: Call): Promise<Cited & Cost> {
  const task = `${prompt}\n\nUse web search only. List only sources that your search returned.`;
  const events = await inEmptyFolder((cwd) => runTurn(task, cwd, call));
  const items = listAt(events, "", "item.completed").map((event) => at(event, "item"));
  const reply = parseJson(textAt(listAt(items, "", "agent_message").at(-1), "text") ?? "");
  const text = requiredText(reply, "text");
  // Codex does not pass on what its search found, so the model writes every address itself.
  const links =
    listAt(items, "", "web_search").length > 0 ? linksIn(listAt(reply, "sources").slice(0, MOST_LINKS)) : [];
  const dead = await Promise.all(links.map((link) => isDeadLink(link, call)));
  // Without an API key, the user's subscription covers the call.
  return { text, citations: links.filter((_, index) => !dead[index]), usd: call.key ? undefined : 0 };
}

export const codex: Provider = {
  name: "codex",
  tier: "model",
  key: { variables: ["CODEX_API_KEY"], optional: true, borrowed: true },
  needs({ config, hasKey, chosen }) {
    return hasKey || chosen || config.command ? undefined : "Set providers.codex.enabled to true, or CODEX_API_KEY.";
  },
  search: {
    ...perCall,
    filters: [],
    maxCount: MOST_LINKS,
    run: async (request, call) => citedHits(await ask(searchPrompt(request), call)),
  },
  answer: { ...perCall, run: ({ query }, call) => ask(answerPrompt(query), call) },
};
