import { writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, it } from "vitest";
import { homePath } from "../../src/config/home.ts";
import { operationCalled } from "../../src/operations/table.ts";
import { circleBoard, longTexts } from "../extract/circle.ts";
import { startServing } from "../hosts/serving.ts";
import { cliJson } from "../support/cli.ts";
import { serveModel } from "../support/model-server.ts";
import { operate } from "../support/operations.ts";
import { startPi } from "../support/pi.ts";
import { FIRST_NAMES, serveWorld, worldModel } from "../support/world.ts";

function repeated(values: string[]): string[] {
  return values.filter((value, at) => values.indexOf(value) !== at);
}

it("pi, the CLI and the server work one board at once, with no lock error and nothing paid for twice", {
  timeout: 180_000,
}, async () => {
  const { serper, sites } = await serveWorld();
  writeFileSync(homePath("config.toml"), "[llm]\nconcurrency = 1\nmax_tokens = 2000\n", { flag: "a" });
  const model = await serveModel(async (prompt) => {
    await sleep(100);
    return worldModel(prompt);
  });
  const { dir } = await circleBoard(longTexts(40));
  await operate(dir, "add", { names: FIRST_NAMES });
  const [pi, server] = await Promise.all([startPi({ cwd: dir }), startServing(dir)]);
  await pi.call("corkboard_triage");
  const hosts = {
    pi: async (action, input) =>
      expect(await pi.call(`corkboard_${operationCalled(action).tool}`, { action, ...input })).toMatchObject({
        isError: false,
      }),
    cli: (action, input) => cliJson([action, ...(input.names ?? [])], { cwd: dir }),
    http: async (action, input) => expect((await server.post(action, input)).status).toBe(200),
  };

  for (const action of ["search", "scrape", "extract", "add"]) {
    await Promise.all(
      Object.entries(hosts).map(([name, call]) =>
        call(action, action === "add" ? { names: [`Added By ${name}`] } : {}),
      ),
    );
  }

  expect(repeated(serper.requests.map(({ body }) => body))).toEqual([]);
  expect(
    repeated(
      sites.flatMap(({ requests }) => requests.map(({ url }) => url.href)).filter((url) => !url.endsWith("robots.txt")),
    ),
  ).toEqual([]);
  const days = model.prompts.flatMap(({ user }) => user.match(/on day \d+/g) ?? []);
  expect([days.length, repeated(days)]).toEqual([40, []]);
  expect((await operate(dir, "coverage")).output).toMatchObject({
    nodes: 10,
    queues: { fodderUnfetched: 0, passagesAwaitingModel: 0 },
  });
  expect((await operate(dir, "verify")).output.ok).toBe(true);
});
