import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Validator } from "@seriousme/openapi-schema-validator";
import { Ajv2020 } from "ajv/dist/2020.js";
import { expect, it } from "vitest";
import { packagePath } from "../../src/config/package.ts";
import { Corkboard } from "../../src/index.ts";
import { operationCalled } from "../../src/operations/table.ts";
import { cliJson } from "../support/cli.ts";
import { serveModel } from "../support/model-server.ts";
import { startPi } from "../support/pi.ts";
import { scratchFolder } from "../support/scratch.ts";
import { snapshotOf } from "../support/snapshot.ts";
import { type Caller, FIRST_NAMES, growUntilDone, serveWorld, worldModel } from "../support/world.ts";
import { connectMcp, startServing } from "./serving.ts";

const toolFor = (action: string) => `corkboard_${operationCalled(action).tool}`;

async function overMcp(dir: string, over: "stdio" | "http"): Promise<Caller> {
  const client = await connectMcp(dir, over);
  return async (action, input) => {
    const result = await client.callTool({ name: toolFor(action), arguments: { action, ...input } });
    expect(result.isError, result.content[0].text).toBe(false);
    return result.structuredContent;
  };
}

const HOSTS: Record<string, (dir: string) => Promise<Caller>> = {
  cli:
    async (dir) =>
    (action, input = {}) =>
      cliJson([action, ...Object.values(input).flat()], { cwd: dir }),
  mcpStdio: (dir) => overMcp(dir, "stdio"),
  mcpHttp: (dir) => overMcp(dir, "http"),
  async http(dir) {
    const { url, authorization, post } = await startServing(dir);
    const document = await (await fetch(`${url}/api/openapi.json`, { headers: { authorization } })).json();
    expect(await new Validator().validate(structuredClone(document))).toEqual({ valid: true });
    const ajv = new Ajv2020({ strict: false, validateFormats: false }).addSchema(document, "api");
    return async (action, input) => {
      const response = await post(action, input);
      const output = await response.json();
      const { $ref } =
        document.paths[`/api/${action}`].post.responses[response.status].content["application/json"].schema;
      expect(ajv.validate(`api${$ref}`, output), ajv.errorsText()).toBe(true);
      expect(ajv.validate(`api${$ref}`, { nothing: "like it" })).toBe(false);
      return output;
    };
  },
  async piOverMcp(dir) {
    const home = scratchFolder();
    const { CORKBOARD_HOME, CORKBOARD_OFFLINE, ANTHROPIC_API_KEY, ANTHROPIC_BASE_URL } = process.env;
    const env = { CORKBOARD_HOME, CORKBOARD_OFFLINE, ANTHROPIC_API_KEY, ANTHROPIC_BASE_URL };
    const corkboard = { command: process.execPath, args: [packagePath("dist/cli.js"), "mcp"], env, exposure: "direct" };
    mkdirSync(join(home, ".pi/agent"), { recursive: true });
    writeFileSync(join(home, ".pi/agent/mcp.json"), JSON.stringify({ mcpServers: { corkboard } }));
    const pi = await startPi({ cwd: dir, home, args: [] });
    return async (action, input) => {
      const { isError, text, output } = await pi.call(`mcp__corkboard__${toolFor(action)}`, { action, ...input });
      expect(isError, text).toBe(false);
      return output.structuredContent ?? output;
    };
  },
};

it("every host runs the full loop and ends with the same board", { timeout: 300_000 }, async () => {
  await serveWorld();
  await serveModel(worldModel);
  const boards = {};

  for (const [name, connect] of Object.entries(HOSTS)) {
    const board = await Corkboard.create(scratchFolder());
    const call = await connect(board.dir);
    await call("add", { names: FIRST_NAMES });
    await growUntilDone(call);
    expect((await call("memos")).items, name).toHaveLength(3);
    boards[name] = await snapshotOf(board);
    board.close();
  }

  for (const name of Object.keys(HOSTS)) expect(boards[name], name).toEqual(boards.cli);
});
