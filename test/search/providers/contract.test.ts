import { beforeEach, describe, expect, it, vi } from "vitest";
import { Capability, PROVIDER_NAMES } from "../../../src/config/sections/search.ts";
import { addFodder } from "../../../src/import/documents/add-fodder.ts";
import { serviceUrl } from "../../../src/net/service.ts";
import { trySearch } from "../../../src/search/broker.ts";
import { PROVIDERS } from "../../../src/search/registry.ts";
import { newBoard } from "../../support/board.ts";
import type { SeenRequest } from "../../support/server.ts";
import { commands } from "./contracts/commands.ts";
import {
  CITED,
  type Contract,
  DATES,
  FILTERS,
  JOB,
  KEY,
  markdown,
  QUERY,
  type Row,
  type Sent,
  title,
  url,
} from "./contracts/contract.ts";
import { CONTRACTS } from "./contracts/index.ts";
import { fieldsOf, providerNamed, standIn } from "./stand-in.ts";

// Only watched, to see the vendor's address before `base_url` replaces it.
vi.mock("../../../src/net/service.ts", { spy: true });
beforeEach(() => void vi.mocked(serviceUrl).mockClear());

const WHEN_EMPTY = { search: "empty", contents: "page_failed", answer: "malformed", research: "malformed" };
const NOT_A_REPLY = [
  ["a gateway's error page", 502, "<html><h1>Bad Gateway</h1></html>", /unavailable/],
  ["a block page sent with 200", 200, "<html><title>Just a moment...</title></html>", /blocked|malformed/],
  ["JSON of another shape", 200, { hello: "world" }, /malformed/],
  ["a reply cut short", 200, '{"results":[{"url":"https://exa', /malformed/],
] as const;

function addressOf(request: SeenRequest, index: number): string {
  const vendor = vi.mocked(serviceUrl).mock.calls[index]?.[2];
  return `${request.method} ${vendor ? new URL(vendor).origin + request.url.pathname : "command"}`;
}

function expectSent(requests: SeenRequest[], sent: Sent[], contract: Contract): void {
  expect(requests.map(addressOf)).toEqual(sent.map(({ to }) => to));
  for (const [index, request] of requests.entries()) {
    const { headers } = sent[index];
    const fields = Object.fromEntries(
      Object.entries(sent[index].fields ?? {}).filter(([, value]) => value !== undefined),
    );
    const asText = Object.fromEntries(Object.entries(fields).map(([name, value]) => [name, String(value)]));
    expect(fieldsOf(request)).toEqual(request.headers["content-type"] === "application/json" ? fields : asText);
    expect(request.headers).toMatchObject({ ...contract.headers, ...headers });
    const withKey = Object.keys(request.headers).filter((name) => request.headers[name].includes(KEY));
    expect(withKey).toEqual(Object.keys(contract.headers ?? {}).filter((name) => contract.headers[name].includes(KEY)));
  }
}

function testFilters(name: string, contract: Contract, row: Row): void {
  const { filters } = providerNamed(name).search;
  const cases = [
    ["filters", FILTERS, row.filtered],
    ["dates", DATES, row.dated],
  ] as const;
  for (const [what, all, added] of cases) {
    const taken = Object.entries(all).filter(([filter]) => filters.includes(filter));
    // Gemini takes domains only to refuse them.
    if (name === "gemini" || (taken.length === 0 && !added)) continue;
    it(`maps the ${what} that it declares`, async () => {
      const { search, requests } = await standIn(name, [row.empty]);
      await search(Object.fromEntries(taken));
      expect(added).toBeDefined();
      const { to = row.sent.to, ...fields } = added;
      expectSent(requests, [{ to, fields: { ...row.sent.fields, ...fields } }], contract);
    });
  }
}

function testJob(name: string, { poll, cancel }: Row): void {
  it("tells a running job from a failed one, and waits on a state that it does not know", async () => {
    const running = [...poll.running, "newly_invented"];
    const replies = [...running, ...poll.failed].map((status) => {
      return { body: { status, error: poll.failed.includes(status) ? { message: "Out of time" } : null } };
    });
    const { job, requests } = await standIn(name, replies);
    for (const _ of running) expect(await job("poll")).toEqual({ state: "running" });
    for (const _ of poll.failed) expect(await job("poll")).toEqual({ state: "failed", reason: "Out of time" });
    expect(new Set(requests.map(addressOf))).toEqual(new Set([poll.to]));
  });

  it("reads a finished job, and takes no other reply for one", async () => {
    const done = [{ status: "completed", ...poll.done }, ...(poll.later ? [poll.later] : [])];
    const { job } = await standIn(
      name,
      [...done, { hello: "world" }].map((body) => ({ body })),
    );
    expect(await job("poll")).toMatchObject({ state: "done", ...CITED });
    await expect(job("poll")).rejects.toMatchObject({ kind: "malformed" });
  });

  it("does not wait on a job that finished with no report", async () => {
    const { job } = await standIn(name, [{ body: { status: "completed" } }]);
    expect(await job("poll")).toMatchObject({ state: "failed", reason: expect.stringContaining("no report") });
  });

  it(cancel ? "cancels a job" : "offers no cancelling", async () => {
    expect(providerNamed(name).research.cancel !== undefined).toBe(cancel !== undefined);
    if (!cancel) return;
    const { job, requests } = await standIn(name, [{ body: {} }]);
    await job("cancel");
    expect(requests.map(addressOf)).toEqual([cancel]);
    expect(requests[0].url.pathname + requests[0].body).toContain(JOB);
  });
}

function testRow(name: string, contract: Contract, capability: Capability, row: Row): void {
  const caveat = row.unconfirmed ? `; unconfirmed: ${row.unconfirmed.join(", ")}` : "";
  it(`sends the request and reads the reply (${contract.grade}${caveat})`, async () => {
    const { use, requests } = await standIn(name, [{ body: row.reply }, { body: row.later }]);
    const { reply, trace } = await use(capability);
    expect(trace).toMatchObject({ status: "ok" });
    expect(reply).toMatchObject(capability === "search" ? [row.read] : row.read);
    expectSent(requests, [row.sent].flat(), contract);
  });

  it(`knows an empty reply (${row.empty.grade ?? contract.grade})`, async () => {
    const { use } = await standIn(name, [row.empty]);
    expect((await use(capability)).trace.status).toBe(row.empty.kind ?? WHEN_EMPTY[capability]);
  });

  const signals = [...(contract.signals ?? []), ...(row.signals ?? [])];
  it.each(signals)("%s signal: %s on HTTP %i %j", async (_grade, kind, status, body, headers) => {
    const { use, requests } = await standIn(name, [{ status, body, headers }]);
    expect((await use(capability)).trace).toMatchObject({ status: kind, reason: expect.stringMatching(/\w/) });
    expect(requests).toHaveLength(1);
  });

  // Starting a command is slow, and HTML means nothing special to one.
  it.each(name in commands ? NOT_A_REPLY.slice(2) : NOT_A_REPLY)("fails on %s", async (_what, status, body, kind) => {
    const { use } = await standIn(name, [{ status, body }]);
    expect((await use(capability)).trace.status).toMatch(kind);
  });

  if (contract.variable) {
    it("hides a key that is echoed back", async () => {
      const error = { message: `Bad key ${KEY} (${encodeURIComponent(KEY)})` };
      const { use } = await standIn(name, [
        { status: 401, body: { error, ...(name in commands && { type: "turn.failed" }) } },
      ]);
      expect((await use(capability)).trace.reason).toContain("Bad key [key] ([key])");
    });
  }
  if (capability === "search") testFilters(name, contract, row);
  if (row.poll) testJob(name, row);
}

it("has a row for each capability of each provider, and failure signals for each provider", () => {
  const pairs = (name: string, table: object) =>
    Capability.options.filter((each) => each in table).map((each) => `${name} ${each}`);
  const rows = Object.entries(CONTRACTS).flatMap(([name, contract]) => pairs(name, contract));
  expect([...rows, "local search"].sort()).toEqual(
    PROVIDERS.flatMap((provider) => pairs(provider.name, provider)).sort(),
  );
  expect(Object.keys(CONTRACTS).filter((name) => !CONTRACTS[name].signals?.length)).toEqual([]);
  expect(PROVIDERS.map(({ name }) => name)).toEqual(PROVIDER_NAMES);
});

for (const [name, contract] of Object.entries(CONTRACTS)) {
  for (const capability of Capability.options.filter((each) => contract[each])) {
    describe(`${name} ${capability}`, () => testRow(name, contract, capability, contract[capability]));
  }
}

describe("local search", () => {
  it("finds a board's text, finds nothing, and fails without a board", async () => {
    const board = await newBoard();
    await addFodder(board, { url, title, text: markdown });
    const options = { settings: board.settings, providers: ["local"] };
    const search = async (query: string, more = {}) => (await trySearch(query, { ...options, ...more })).result;
    expect((await search(QUERY, { board })).hits).toMatchObject([
      { url, title, snippet: expect.stringContaining("bark") },
    ]);
    expect((await search("walrus", { board })).traces).toMatchObject([{ status: "empty" }]);
    expect((await search(QUERY)).traces).toMatchObject([{ status: "bad_request" }]);
  });
});
