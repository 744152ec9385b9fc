// A real model behind a real llama.cpp server reads the demo's documents. See docs/use-a-local-model.md.
import { basename, resolve } from "node:path";
import { expect, it, onTestFinished, vi } from "vitest";
import { packagePath } from "../../src/config/package.ts";
import { piProvider } from "../support/chat-server.ts";
import { cliJson, start } from "../support/cli.ts";
import { startPi } from "../support/pi.ts";
import { scratchFolder } from "../support/scratch.ts";
import { freePort } from "../support/server.ts";

const { MODEL_FILE, LLAMA_SERVER = "llama-server", LLAMA_FLAGS = "" } = process.env;
if (!MODEL_FILE) throw new Error("Set MODEL_FILE to a GGUF file of an instruct model.");
const NAME = basename(MODEL_FILE, ".gguf");

async function startLlama(contextTokens: number) {
  const port = String(await freePort());
  const flags = ["-m", resolve(MODEL_FILE), "--alias", NAME, "-c", String(contextTokens), "--port", port];
  const { child, output, finished } = start(LLAMA_SERVER, [...flags, ...LLAMA_FLAGS.split(" ").filter(Boolean)]);
  onTestFinished(() => void child.kill("SIGKILL"));
  const isReady = () =>
    fetch(`http://127.0.0.1:${port}/health`).then(
      ({ ok }) => ok,
      () => false,
    );
  const died = finished.then(({ stderr }) => Promise.reject(new Error(`llama-server ended: ${stderr.slice(-2000)}`)));
  died.catch(() => {});
  await Promise.race([vi.waitUntil(isReady, { timeout: 300_000, interval: 500 }), died]);
  return { baseUrl: `http://127.0.0.1:${port}/v1`, output };
}

async function demoBoard() {
  const cwd = scratchFolder();
  await cliJson(["init", "."], { cwd });
  await cliJson(["import", packagePath("examples/demo/names.csv")], { cwd });
  await cliJson(["ingest", packagePath("examples/demo/documents")], { cwd });
  return cwd;
}

const HOSTS = {
  "the command line": (cwd: string, baseUrl: string) =>
    cliJson(["extract"], { cwd, env: { CORKBOARD_LLM_BASE_URL: baseUrl } }),
  // A script plays the agent. The reading goes through pi's own client to the real model.
  async pi(cwd: string, baseUrl: string, contextWindow: number) {
    const pi = await startPi({ cwd, providers: { local: piProvider(baseUrl, { id: NAME, contextWindow }) } });
    return (await pi.call("corkboard_extract", { model: `local/${NAME}` })).output;
  },
};

it.each([4096, 16_384])("reads the demo at a context of %d", { timeout: 2 * 3_600_000 }, async (contextTokens) => {
  const llama = await startLlama(contextTokens);
  for (const [host, extract] of Object.entries(HOSTS)) {
    const cwd = await demoBoard();

    const result = await extract(cwd, llama.baseUrl, contextTokens);

    // How well it read is the model's own affair, so that is printed and not asserted.
    const { calls, passages, failed, memos, refusals, candidates, candidatesRefused } = result;
    console.log(
      JSON.stringify({ contextTokens, host, calls, passages, failed, memos, refusals, candidates, candidatesRefused }),
    );
    expect(result.stopped).toBeUndefined();
    expect(result).toMatchObject({ extractor: NAME, spentUsd: 0 });
    expect(passages).toBeGreaterThan(0);
    expect(await cliJson(["verify"], { cwd })).toMatchObject({ ok: true });
  }
  expect(llama.output.stderr).not.toContain("exceeds the available context");
});
