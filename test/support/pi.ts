import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { onTestFinished } from "vitest";
import { packagePath } from "../../src/config/package.ts";
import { start } from "./cli.ts";
import { answerMessage, type ModelPrompt, Scripted } from "./model-server.ts";
import { scratchFolder } from "./scratch.ts";
import { serve } from "./server.ts";

export const PI = packagePath("node_modules/@earendil-works/pi-coding-agent/dist/bundle/cli.js");

interface PiOptions {
  cwd: string;
  /** Default: load this checkout with -e. */
  args?: string[];
  home?: string;
  env?: Record<string, string | undefined>;
  /** Answers what corkboard itself asks of pi's model. */
  read?: (prompt: ModelPrompt) => unknown;
  /** More entries for pi's models.json. */
  providers?: object;
  /** pi's auth.json. With it, Anthropic's models have no key. */
  logins?: object;
}

/** Things that arrive one by one, taken in order. */
function mailbox<Item>() {
  const slots: PromiseWithResolvers<Item>[] = [];
  const slot = (at: number) => {
    slots[at] ??= Promise.withResolvers();
    return slots[at];
  };
  let [put, taken] = [0, 0];
  return { put: (item: Item) => slot(put++).resolve(item), take: () => slot(taken++).promise };
}

/** A home folder in which pi is logged in to a stand-in for its model. */
function piHome(baseUrl: string, { home = scratchFolder(), providers, logins }: PiOptions): string {
  mkdirSync(join(home, ".pi/agent"), { recursive: true });
  const anthropic = { baseUrl, apiKey: logins ? undefined : "pi-own-login" };
  writeFileSync(join(home, ".pi/agent/models.json"), JSON.stringify({ providers: { anthropic, ...providers } }));
  if (logins) writeFileSync(join(home, ".pi/agent/auth.json"), JSON.stringify(logins));
  return home;
}

/** Real pi, whose model is a stand-in that makes whatever tool call the test gives it next. */
export async function startPi(setup: PiOptions) {
  const { cwd, args = ["-e", packagePath()], env, read } = setup;
  const turns = mailbox<unknown>();
  const results = mailbox<{ isError: boolean; result }>();
  const agentRequests: ModelPrompt[] = [];
  const events = [];
  const model = await serve((request, response) =>
    answerMessage(request, response, (prompt) => {
      if (!prompt.body.tools?.some(({ name }) => /^bash$/i.test(name))) return read(prompt);
      agentRequests.push(prompt);
      return turns.take();
    }),
  );
  const flags = ["--mode", "rpc", "--no-session", "--model", "anthropic/claude-sonnet-5-5", ...args];
  const options = { cwd, keepStdinOpen: true, env: { HOME: piHome(model.url, setup), PI_OFFLINE: "1", ...env } };
  const { child, finished } = start(process.execPath, [PI, ...flags], options);
  onTestFinished(() => void child.kill("SIGKILL"));
  createInterface({ input: child.stdout }).on("line", (line) => {
    const event = JSON.parse(line);
    events.push(event);
    if (event.type === "tool_execution_end") results.put(event);
  });
  const send = (command: object) => child.stdin.write(`${JSON.stringify(command)}\n`);
  const died = finished.then(({ stderr }) => Promise.reject(new Error(`pi ended early: ${stderr}`)));
  died.catch(() => {});
  let started = false;
  /** Has the model make these calls in one turn, and gives what came of each. */
  const turn = async (...toolCalls: { name: string; input: object }[]) => {
    if (!started) send({ type: "prompt", message: "Grow the board." });
    started = true;
    turns.put(new Scripted({ toolCalls }));
    const ended = await Promise.race([Promise.all(toolCalls.map(() => results.take())), died]);
    return ended.map(({ isError, result: { content, structuredContent: output, usage } }) => {
      return { isError, text: content[0].text as string, output, usage };
    });
  };

  return {
    events,
    agentRequests,
    send,
    turn,
    /** Has the model call a tool, and gives what came of it. */
    call: async (name: string, input: object = {}) => (await turn({ name, input }))[0],
    /** Has the model stop calling tools, so that pi is idle. */
    endTurn: () => turns.put("Done."),
    /** Ends the session as a user would. pi must then exit by itself. */
    quit() {
      turns.put("Done.");
      child.stdin.end();
      return finished;
    },
  };
}
