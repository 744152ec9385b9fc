import type { Server } from "@modelcontextprotocol/sdk/server/index.js";
import {
  CallToolRequestSchema,
  type CallToolResult,
  ErrorCode,
  ListToolsRequestSchema,
  McpError,
  type Tool as McpTool,
} from "@modelcontextprotocol/sdk/types.js";
import { z } from "zod";
import { errorBody } from "../../operations/errors.ts";
import { publishedSchema } from "../../operations/json-schema.ts";
import type { Host } from "../../operations/operation.ts";
import { offeredTools, runTool, type Tool } from "../../operations/tools.ts";
import { progressCounter } from "../../progress.ts";
import type { Connection } from "./connection.ts";
import { resultJson } from "./result-json.ts";

const LOCAL_TOOLS = ["corkboard_triage", "corkboard_query"];

function describe({ name, description, parameters, operations }: Tool): McpTool {
  const outputs = z.union([z.object({ help: z.string() }), ...operations.map(({ output }) => output)]);
  return {
    name,
    description,
    inputSchema: parameters,
    outputSchema: { ...publishedSchema(outputs, "output"), type: "object" },
    annotations: {
      readOnlyHint: operations.every(({ readOnly }) => readOnly),
      destructiveHint: name === "corkboard_edit",
      openWorldHint: !LOCAL_TOOLS.includes(name),
    },
  };
}

export function serveTools(server: Server, connection: Connection): void {
  server.setRequestHandler(ListToolsRequestSchema, async () => ({
    tools: (await offeredTools(connection.host())).map(describe),
  }));

  server.setRequestHandler(CallToolRequestSchema, async ({ params }, extra): Promise<CallToolResult> => {
    const progressToken = params._meta?.progressToken;
    // MCP requires progress to increase, but `done` restarts from zero at each step of a call.
    let progress = 0;
    const counter = progressCounter();
    const onProgress: Host["onProgress"] = (event) => {
      if (progressToken === undefined) return;
      const update = {
        progressToken,
        progress: ++progress,
        message: `${event.step} ${counter(event)} ${event.message ?? ""}`.trim(),
      };
      extra.sendNotification({ method: "notifications/progress", params: update }).catch(() => undefined);
    };
    try {
      return await connection.inOrder(extra.signal, async (host) => {
        const tool = (await offeredTools(host)).find(({ name }) => name === params.name);
        if (!tool)
          throw new McpError(ErrorCode.InvalidParams, `There is no tool ${params.name}, or it is switched off.`);
        const outcome = await runTool(tool, params.arguments ?? {}, { ...host, onProgress }, "text or JSON");
        connection.boardDir = outcome.boardDir ?? connection.boardDir;
        return {
          content: [{ type: "text", text: outcome.text }],
          structuredContent: resultJson(outcome),
          isError: outcome.failed,
        };
      });
    } catch (error) {
      if (error instanceof McpError) throw error;
      const { code, message } = errorBody(error).error;
      return { content: [{ type: "text", text: `${message} (${code})` }], isError: true };
    }
  });
}
