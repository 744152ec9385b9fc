import { describe, expect, it, onTestFinished, vi } from "vitest";
import { coverage, extractMemos, listMemos } from "../../src/index.ts";
import { messageFor, promptOf, useModelAt } from "../support/model-server.ts";
import { operate } from "../support/operations.ts";
import { readPlainly } from "../support/reading-model.ts";
import { sendJson, serve } from "../support/server.ts";
import { circleBoard, longTexts } from "./circle.ts";

/** A stand-in for the Message Batches API, after the SDK's types. */
async function serveBatches() {
  const state = {
    ended: false,
    onSubmit: "answer" as "answer" | "keep and hang up" | "hang up" | "refuse",
    expire: false,
    failure: undefined as string | undefined,
    gone: undefined as "archived" | "results deleted" | "deleted" | undefined,
    batches: [],
  };
  const shown = ({ id, requests, created_at }) => ({
    id,
    created_at,
    archived_at: state.gone === "archived" ? created_at : null,
    processing_status: state.ended ? "ended" : "in_progress",
    request_counts: { processing: state.ended ? 0 : requests.length, succeeded: state.ended ? requests.length : 0 },
    results_url: state.ended ? `${server.url}/v1/messages/batches/${id}/results` : null,
  });
  const server = await serve(({ method, url, body }, response) => {
    const [, id, results] = url.pathname.match(/^\/v1\/messages\/batches(?:\/(\w+))?(\/results)?$/);
    if (method === "POST") {
      if (state.onSubmit === "refuse") return sendJson(response, { error: { message: "no" } }, 400);
      const batch = {
        id: `msgbatch_${state.batches.length}`,
        ...JSON.parse(body),
        created_at: new Date().toISOString(),
      };
      if (state.onSubmit !== "hang up") state.batches.push(batch);
      return state.onSubmit === "answer" ? sendJson(response, shown(batch)) : response.destroy();
    }
    if (state.gone === "deleted" || (state.gone && results))
      return sendJson(response, { error: { message: "no" } }, 404);
    const batch = state.batches.find((each) => each.id === id);
    if (!results) return sendJson(response, batch ? shown(batch) : { data: state.batches.map(shown), has_more: false });
    const lines = batch.requests.toReversed().map(({ custom_id, params }) => {
      const message = messageFor(promptOf(params), readPlainly(promptOf(params)));
      const error = { type: "error", error: { type: "invalid_request_error", message: state.failure } };
      if (state.failure) return JSON.stringify({ custom_id, result: { type: "errored", error } });
      return JSON.stringify({ custom_id, result: state.expire ? { type: "expired" } : { type: "succeeded", message } });
    });
    response.end(lines.join("\n"));
  });
  useModelAt(server.url);
  return state;
}

describe("a batch", () => {
  it("is submitted once, collected later, and costs half", async () => {
    const service = await serveBatches();
    const board = await circleBoard(longTexts(12));
    const price = async (batch) => (await extractMemos(board, { estimate: true, batch })).estimate.usd;
    expect(await price(true)).toBeCloseTo((await price(false)) / 2);

    expect(await extractMemos(board, { batch: true })).toMatchObject({ batches: 1, memos: 0 });
    expect(await extractMemos(board, { batch: true })).toMatchObject({ batches: 1 });
    expect(await extractMemos(board)).toMatchObject({ batches: 1, calls: 0 });
    service.ended = true;
    expect(await extractMemos(board)).toMatchObject({ batches: 0, calls: 3, left: 0 });

    expect(service.batches).toHaveLength(1);
    expect(listMemos(board)).toMatchObject([{ sourceCount: 12 }]);
    const usages = service.batches[0].requests.map(
      ({ params }) => messageFor(promptOf(params), readPlainly(promptOf(params))).usage,
    );
    const half = usages.reduce((sum, usage) => sum + (usage.input_tokens + usage.output_tokens * 5) / 1e6, 0);
    expect((await coverage(board)).spentUsd).toBeCloseTo(half, 9);
  });

  it("whose confirmation was lost is found, not sent again", async () => {
    const service = await serveBatches();
    const board = await circleBoard(longTexts(2));
    service.onSubmit = "keep and hang up";
    expect(await extractMemos(board, { batch: true })).toMatchObject({ stopped: { code: "model_failed" }, batches: 1 });

    service.onSubmit = "answer";
    await extractMemos(board, { batch: true });
    service.ended = true;

    expect(await extractMemos(board, { batch: true })).toMatchObject({ batches: 0, memos: 1 });
    expect(service.batches).toHaveLength(1);
  });

  it("that never arrived is sent again once that is certain", async () => {
    const service = await serveBatches();
    const board = await circleBoard(longTexts(2));
    service.onSubmit = "hang up";
    await extractMemos(board, { batch: true });
    service.onSubmit = "answer";
    await extractMemos(board, { batch: true });
    expect(service.batches).toHaveLength(0);

    vi.setSystemTime(Date.now() + 6 * 60_000);
    onTestFinished(() => void vi.useRealTimers());
    await extractMemos(board, { batch: true });
    expect(service.batches).toHaveLength(1);
  });

  it("that was refused or expired costs nothing, and its passages wait again", async () => {
    const service = await serveBatches();
    const board = await circleBoard(longTexts(2));
    service.onSubmit = "refuse";
    expect(await extractMemos(board, { batch: true })).toMatchObject({ batches: 0, left: 2 });

    Object.assign(service, { onSubmit: "answer", ended: true, expire: true });
    await extractMemos(board, { batch: true });
    expect(await extractMemos(board, { batch: true })).toMatchObject({ batches: 1, left: 2, spentUsd: 0 });
    expect(service.batches).toHaveLength(2);
  });

  it.each(["archived", "results deleted", "deleted"] as const)(
    "that is %s blocks nothing, and is not counted as free",
    async (gone) => {
      const service = await serveBatches();
      const board = await circleBoard(longTexts(2));
      await extractMemos(board, { batch: true });
      Object.assign(service, { ended: true, gone });

      const { output, notices } = await operate(board.dir, "extract", { batch: true });

      expect(output.stopped).toBeUndefined();
      expect(notices.join()).toContain("no longer kept");
      expect(service.batches).toHaveLength(2);
      expect((await coverage(board)).spentUsd).toBeGreaterThan(0.04);
    },
  );

  it("says why a request in it failed", async () => {
    const service = await serveBatches();
    const board = await circleBoard(longTexts(2));
    await extractMemos(board, { batch: true });
    Object.assign(service, { ended: true, failure: "The schema is too complex." });

    expect((await operate(board.dir, "extract", { batch: true })).notices.join()).toContain("too complex");
    expect((await operate(board.dir, "runs tail")).text).toContain("too complex");
  });

  it("holds its worst case against the cap until it is collected", async () => {
    const service = await serveBatches();
    const board = await circleBoard(longTexts(40), { config: "[budget]\nmax_usd = 0.2" });

    expect(await extractMemos(board, { batch: true })).toMatchObject({
      batches: 1,
      stopped: { code: "budget_exceeded" },
    });
    expect(await extractMemos(board, { batch: true })).toMatchObject({
      batches: 1,
      stopped: { code: "budget_exceeded" },
    });
    expect(service.batches[0].requests).toHaveLength(3);
  });
});
