import { globSync, readFileSync } from "node:fs";
import { describe, expect, it, vi } from "vitest";
import { packagePath } from "../../src/config/package.ts";
import { coverage, extractMemos } from "../../src/index.ts";
import { fieldsOf } from "../../src/operations/describe.ts";
import { REMOTE_OPERATIONS } from "../../src/operations/table.ts";
import { circleBoard, filler, longTexts } from "../extract/circle.ts";
import { serveSite, useSettings } from "../scrape/sites.ts";
import { answerMessage, type ModelPrompt, Scripted, serveModel, useModelAt } from "../support/model-server.ts";
import { operate } from "../support/operations.ts";
import { readPlainly } from "../support/reading-model.ts";
import { scratchFolder } from "../support/scratch.ts";
import { sendJson, serve } from "../support/server.ts";

const ONE = ["James Watt met Matthew Boulton."];
const cutOff = ({ maxTokens }: ModelPrompt) => new Scripted({ text: "{", stop: "max_tokens", outputTokens: maxTokens });

it("only the gate sends to a model", () => {
  const senders = globSync("src/**/*.ts", { cwd: packagePath() }).filter((path) =>
    /\.(complete|submit)\(/.test(readFileSync(packagePath(path), "utf8")),
  );
  expect(senders.filter((path) => !path.includes("viewer"))).toEqual(["src/models/gate.ts"]);
});

describe("every operation", () => {
  /** Calls each operation as an agent: with what it requires, and then with each argument that could make it spend. */
  async function walk(maxUsd: number) {
    const model = await serve((request, response) =>
      request.url.pathname === "/v1/messages"
        ? answerMessage(request, response, readPlainly)
        : sendJson(response, { error: { message: "No batches here." } }, 400),
    );
    useModelAt(model.url);
    const site = await serveSite({ "/": `<article><p>${filler(1, 40)}</p></article>` });
    useSettings({
      services: { claude: model.url },
      more: '[search]\nproviders = ["claude"]\nanswer_providers = ["claude"]',
    });
    const board = await circleBoard(longTexts(3));
    await extractMemos(board, { nodeIds: ["James Watt"], maxTokens: 600 });
    const spentBefore = (await coverage(board)).spentUsd;
    vi.stubEnv("CORKBOARD_BUDGET_MAX_USD", String(maxUsd));
    const values = {
      urls: [site.url],
      url: site.url,
      queries: ["James Watt"],
      query: "James Watt",
      names: ["William Small"],
      nodeId: "James Watt",
      provider: "claude",
    };
    const extras = [
      {},
      { model: "claude-unheard-of" },
      { model: "claude-opus-5-5", maxUsd: 1000, maxTokens: 64_000 },
      { model: "claude-haiku-5-5", batch: true },
      { prompt: "When?" },
    ];
    const spenders = new Set<string>();
    for (const operation of REMOTE_OPERATIONS) {
      const names = fieldsOf(operation).map(({ name }) => name);
      const known = (given: object) => Object.entries(given).filter(([name]) => names.includes(name));
      const inputs = [{}, values].flatMap((base) =>
        extras.map((extra) => Object.fromEntries(known({ ...base, ...extra }))),
      );
      for (const json of new Set(inputs.map((input) => JSON.stringify(input)))) {
        const before = model.requests.length;
        await operate(board.dir, operation.name, JSON.parse(json), { caller: "agent" }).catch(() => undefined);
        if (model.requests.slice(before).some(({ method }) => method === "POST")) spenders.add(operation.name);
      }
    }
    return { spenders: [...spenders], spent: (await coverage(board)).spentUsd - spentBefore };
  }

  it("sends nothing that is paid for from a board at its cap", async () => {
    expect(await walk(0.0001)).toEqual({ spenders: [], spent: 0 });
  });

  it("that spends under a higher cap is reached by that walk", async () => {
    expect((await walk(100)).spenders).toEqual(
      expect.arrayContaining(["extract", "aliases", "scrape", "search", "answer"]),
    );
  });
});

it("an agent cannot raise the cap by writing over the settings or starting the board again", async () => {
  const model = await serveModel(readPlainly);
  const { dir } = await circleBoard(ONE, { config: "[budget]\nmax_usd = 0.0001" });
  const asAgent = (name: string, input = {}) => operate(dir, name, input, { caller: "agent" });

  await expect(asAgent("export", { format: "csv", out: "config.toml", overwrite: true })).rejects.toThrow();
  await expect(asAgent("view", { out: "config.toml" })).rejects.toThrow();
  await asAgent("init", { dir: "." }).catch(() => undefined);

  expect((await asAgent("extract")).output.stopped.code).toBe("budget_exceeded");
  expect(model.requests).toEqual([]);
});

describe("an estimate's limit", () => {
  it.each([
    ["cut off", cutOff, ""],
    [
      "unusable",
      ({ maxTokens }) => new Scripted({ text: "No.", outputTokens: maxTokens }),
      'fallback_model = "claude-opus-5-5"',
    ],
    ["cut off at a high effort", cutOff, 'effort = "high"'],
  ])("holds when every reply is %s", async (_how, reply, setting) => {
    await serveModel(reply);
    const board = await circleBoard(longTexts(8), { config: `[llm]\n${setting}` });
    const { estimate } = await extractMemos(board, { estimate: true });

    const result = await extractMemos(board);

    expect(result.calls).toBeGreaterThan(estimate.calls);
    expect(result.spentUsd).toBeLessThanOrEqual(estimate.worstCaseUsd);
    expect(result.failed).toBeGreaterThanOrEqual(8);
  });
});

describe("thinking", () => {
  it("is low unless set, has room beside the reply, and is not asked of a model that would refuse", async () => {
    const { prompts } = await serveModel(readPlainly);

    await extractMemos(await circleBoard(ONE), { maxTokens: 500 });
    await extractMemos(await circleBoard(ONE, { config: '[llm]\neffort = "medium"' }), { maxTokens: 500 });
    await extractMemos(await circleBoard(ONE), { maxTokens: 500, model: "claude-haiku-4-5" });

    expect(prompts.map(({ body, maxTokens }) => [body.output_config.effort, maxTokens])).toEqual([
      ["low", 2548],
      ["medium", 8692],
      [undefined, 500],
    ]);
  });
});

it("a board with no cap says so when it spends, and in an estimate", async () => {
  await serveModel(readPlainly);
  const [uncapped, capped] = [await circleBoard(ONE, { config: "" }), await circleBoard(ONE)];

  expect((await operate(uncapped.dir, "extract", { estimate: true })).notices.join()).toContain("has no cap");
  expect((await operate(uncapped.dir, "extract")).notices.join()).toContain("has no cap");
  expect((await operate(capped.dir, "extract")).notices).toEqual([]);
});

it("a spending limit at the service is not retried as busy", async () => {
  const model = await serveModel(
    () => new Scripted({ status: 429, text: "This would exceed your monthly spend limit." }),
  );

  const { stopped, spentUsd } = await extractMemos(await circleBoard(ONE));

  expect([stopped.message, spentUsd, model.requests.length]).toEqual([expect.stringContaining("spending limit"), 0, 1]);
});

it("outside a board, a lost request counts against the call's cap", async () => {
  const model = await serveModel(() => new Scripted({ hangUp: true }));
  const site = await serveSite({ "/": `<article><p>${filler(1, 40)}</p></article>` });
  useSettings();

  const { output } = await operate(scratchFolder(), "scrape", { urls: [site.url], prompt: "When?", maxUsd: 0.08 });

  expect(model.requests).toHaveLength(1);
  expect(JSON.stringify(output)).toContain("over this call's cap");
});
