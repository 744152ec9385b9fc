import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { loadSettings } from "../../src/config/settings.ts";
import { addFodder, coverage, extractMemos } from "../../src/index.ts";
import { chooseModel } from "../../src/models/choose.ts";
import { localUrlOf, mayReadPrivate } from "../../src/models/local.ts";
import { circleBoard, filler, longTexts } from "../extract/circle.ts";
import { serveSite, useSettings } from "../scrape/sites.ts";
import { serveChat } from "../support/chat-server.ts";
import { Scripted, serveModel } from "../support/model-server.ts";
import { operate } from "../support/operations.ts";
import { readPlainly } from "../support/reading-model.ts";
import { scratchFolder } from "../support/scratch.ts";
import { freePort } from "../support/server.ts";

const ONE = ["James Watt met Matthew Boulton."];
const using = (baseUrl: string, more = "") => ({ config: `[llm]\nbase_url = "${baseUrl}"\n${more}` });

describe("an OpenAI-compatible server", () => {
  it("reads with the schema enforced, free, and is not passed over for a key", async () => {
    const [claude, server] = [await serveModel(readPlainly), await serveChat()];
    vi.stubEnv("MY_SERVER_KEY", "local-secret");
    const board = await circleBoard(ONE, using(server.baseUrl, 'api_key = "MY_SERVER_KEY"\n[budget]\nmax_usd = 0'));

    const { output, text } = await operate(board.dir, "extract");

    expect(output).toMatchObject({ extractor: "small", memos: 1, spentUsd: 0, unpricedTokens: 0 });
    expect(text).toContain("with small");
    expect(server.prompts[0].body).toMatchObject({ response_format: { type: "json_schema" }, reasoning_effort: "low" });
    expect(JSON.stringify(server.prompts[0].body.response_format)).toContain('"sentences":{"maxItems":12');
    expect(server.requests.at(-1).headers.authorization).toBe("Bearer local-secret");
    expect(claude.requests).toEqual([]);
  });

  it("is asked again without each option that it does not know, once for the whole run", async () => {
    const refused = (text) => new Scripted({ status: 400, text });
    const server = await serveChat({
      reply(prompt) {
        const { max_tokens, reasoning_effort, response_format } = prompt.body;
        if (max_tokens)
          return refused("'max_tokens' is not supported with this model. Use 'max_completion_tokens' instead.");
        if (reasoning_effort) return refused('"small" does not support thinking');
        if (response_format) return refused("response_format is not supported");
        return `<think>{ Let me see. }</think>\n\`\`\`json\n${JSON.stringify(readPlainly(prompt))}\n\`\`\``;
      },
    });
    const board = await circleBoard(longTexts(3), using(server.baseUrl));

    const result = await extractMemos(board);

    expect(result).toMatchObject({ left: 0, failed: 0, refused: 0 });
    expect(result.memos).toBeGreaterThan(0);
    expect(server.requests.filter(({ method }) => method === "POST")).toHaveLength(result.calls + 4);
  });

  it.each([
    ["lists it", { listed: [{ id: "small", max_model_len: 4096 }], like: "vLLM" }, ""],
    ["says nothing", {}, ""],
    ["is said to have more, like llama.cpp", {}, "context_tokens = 100000"],
    ["is said to have more, like vLLM", { like: "vLLM" }, "context_tokens = 100000"],
  ] as const)("with a context of 4,096 reads everything when it %s", async (_how, options, setting) => {
    const server = await serveChat({ contextTokens: 4096, ...options });
    const board = await circleBoard(longTexts(15), using(server.baseUrl, setting));

    const result = await extractMemos(board);

    expect(result.stopped).toBeUndefined();
    expect(result).toMatchObject({ left: 0, failed: 0 });
    expect(new Set(server.prompts.flatMap(({ user }) => user.match(/on day \d+/g) ?? [])).size).toBe(15);
  });

  it("with too small a context stops the work, and sets nothing aside", async () => {
    const server = await serveChat({ contextTokens: 512 });
    const result = await extractMemos(await circleBoard(ONE, using(server.baseUrl)));

    expect(result).toMatchObject({
      left: 1,
      failed: 0,
      stopped: { message: expect.stringContaining("larger context") },
    });
  });

  it("answers a question about a long page from the part that fits, and says who answered", async () => {
    const server = await serveChat({ contextTokens: 4096, reply: () => "In 1775." });
    const site = await serveSite({ "/": `<article><p>${filler(1, 400)}</p></article>` });
    useSettings({ more: using(server.baseUrl).config });

    const { text } = await operate(scratchFolder(), "scrape", { urls: [site.url], prompt: "When?" });

    expect(text).toContain("In 1775.");
    expect(text).toMatch(/Answered by small\..*The model saw/s);
  });

  it("that is down, or offers several models, is an error and makes no leads", async () => {
    const down = await circleBoard(ONE, using(`http://127.0.0.1:${await freePort()}/v1`, 'default_model = "small"'));
    const several = await serveChat({ listed: [{ id: "a" }, { id: "b" }] });

    const { failed, text } = await operate(down.dir, "extract");

    expect([failed, text]).toEqual([true, expect.stringContaining("connection refused")]);
    expect(await coverage(down)).toMatchObject({ leads: 0, spentUsd: 0 });
    await expect(extractMemos(await circleBoard(ONE, using(several.baseUrl)))).rejects.toThrow("offers a, b");
  });

  it("that is a gateway to a paid model is held to the cap", async () => {
    const server = await serveChat();
    const board = await circleBoard(ONE, using(server.baseUrl, "[budget]\nmax_usd = 0.01"));

    expect((await extractMemos(board, { model: "gpt-5.5-pro" })).stopped.code).toBe("budget_exceeded");
    expect(server.prompts).toEqual([]);
  });

  it("named by a board that is not trusted is not passed over for a key", async () => {
    await serveModel(readPlainly);
    const dir = scratchFolder();
    writeFileSync(join(dir, "config.toml"), using("http://127.0.0.1:1/v1").config);

    await expect(chooseModel(loadSettings({ dir, trusted: false }))).rejects.toThrow("corkboard trust");
  });
});

it.each(["llama3", "claude-sonnet-5-5"])("%s, named in the settings and not to be had, is an error", async (name) => {
  const board = await circleBoard(ONE, { config: `[llm]\ndefault_model = "${name}"` });

  await expect(extractMemos(board)).rejects.toThrow(`"${name}" (llm.default_model) is not available`);
  expect(await extractMemos(board, { model: "co-mention" })).toMatchObject({ memos: 1 });
});

describe("private material", () => {
  it("may go to the one endpoint that is named, however it is spelled", () => {
    const settings = loadSettings();
    settings.privacy.send_to_endpoint = "http://localhost:8080/v1/";
    const may = (url: string, id = "small") => mayReadPrivate(settings, { id, localUrl: localUrlOf(url, id) });

    expect([may("http://127.0.0.1:8080/v1"), may("http://127.0.0.1:8080/v1", "gpt-oss:20b")]).toEqual([true, true]);
    expect([may("http://127.0.0.1:8081/v1"), may("https://example.org/v1"), mayReadPrivate(settings)]).not.toContain(
      true,
    );
    for (const id of ["gpt-oss:120b-cloud", "anthropic/claude-x", "gpt-5"])
      expect(may("http://127.0.0.1:8080/v1", id)).toBe(false);
  });

  it("is read by that endpoint, and never by its fallback or another model", async () => {
    const claude = await serveModel(readPlainly);
    const server = await serveChat({ reply: () => "No JSON." });
    const more = `fallback_model = "claude-opus-5-5"\n[privacy]\nsend_to_endpoint = "${server.baseUrl}"`;
    const board = await circleBoard([], using(server.baseUrl, more));
    await addFodder(board, { url: "file:leak.txt", text: "James Watt paid Matthew Boulton.", private: true });

    await extractMemos(board);
    await extractMemos(board, { model: "claude-sonnet-5-5" });

    expect(server.prompts[0].user).toContain("James Watt paid");
    expect(claude.requests).toEqual([]);
  });
});
