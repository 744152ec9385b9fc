import { billed, Failure } from "../failure.ts";
import { at, linksIn, listAt, numberAt, parseJson, textAt } from "../json.ts";
import type { Call, Cited, Cost, Provider } from "../provider.ts";
import { agentFailure, inEmptyFolder, runCommand } from "./shared/command.ts";
import { answerPrompt, citedHits, searchPrompt } from "./shared/models.ts";
import { unlimited } from "./shared/prices.ts";

const MOST_TURNS = 6;
const USD_A_CALL = 0.1;
// It checks its budget only between turns, so this leaves half of the ceiling for the last one.
const BUDGET_USD = 0.25;
const perCall = { ...unlimited((): number => USD_A_CALL), timeoutS: 300 };

function argumentsFor({ config, native }: Call): string[] {
  const effort = textAt(native, "effort");
  return [
    ...["--print", "--output-format", "stream-json", "--verbose", "--no-session-persistence"],
    // Web search is its only tool, and none of the user's hooks, plugins or MCP servers is loaded.
    ...["--tools", "WebSearch", "--allowedTools", "WebSearch", "--setting-sources=", "--strict-mcp-config"],
    ...["--max-turns", String(numberAt(native, "max_turns") ?? MOST_TURNS), "--max-budget-usd", String(BUDGET_USD)],
    ...["--model", config.model ?? "haiku", ...(effort ? ["--effort", effort] : [])],
  ];
}

/** Its answer, if it wrote one, and every page that its searches returned. */
async function ask(stdin: string, call: Call): Promise<Cited & Cost> {
  // With either of Anthropic's variables set, it would bill that key and not use the login.
  const env = {
    ANTHROPIC_API_KEY: undefined,
    ANTHROPIC_AUTH_TOKEN: undefined,
    ...(call.key && { CLAUDE_CODE_OAUTH_TOKEN: call.key }),
  };
  const run = { command: call.config.command ?? ["claude"], args: argumentsFor(call), stdin, env };
  const { stdout, exitError } = await inEmptyFolder((cwd) => runCommand({ ...run, cwd }, call));
  const events = stdout.split("\n").map(parseJson);
  const end = listAt(events, "", "result").at(-1);
  if (!end) throw exitError ? agentFailure(exitError) : new Failure("malformed", "The command printed no result.");
  return billed({ usd: numberAt(end, "total_cost_usd") }, () => {
    const results = listAt(events, "", "user").flatMap((event) => listAt(event, "tool_use_result.results"));
    const citations = linksIn(results.flatMap((result) => listAt(result, "content")));
    // What it found before it reached a limit of ours is still good.
    if (textAt(end, "subtype")?.startsWith("error_max_")) return { text: "", citations };
    if (at(end, "is_error")) throw agentFailure(textAt(end, "result", "errors") ?? "It reported an error.");
    return { text: textAt(end, "result") ?? "", citations };
  });
}

/** Claude through the login of a local Claude Code. */
export const claudeCode: Provider = {
  name: "claude_code",
  tier: "model",
  key: { variables: [], optional: true },
  needs: ({ config, hasKey, chosen }) =>
    hasKey || chosen || config.command ? undefined : "Set providers.claude_code.enabled to true.",
  search: {
    ...perCall,
    filters: [],
    maxCount: 20,
    run: async (request, call) => citedHits(await ask(searchPrompt(request), call)),
  },
  answer: {
    ...perCall,
    async run({ query }, call) {
      const { text, citations, usd } = await ask(answerPrompt(query), call);
      const named = citations.filter(({ url }) => text.includes(url));
      return billed({ usd }, () => {
        if (!text) throw new Failure("malformed", "It ended with no answer.");
        return { text, citations: named.length > 0 ? named : citations };
      });
    },
  },
};
