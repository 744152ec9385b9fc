import type { Server } from "@modelcontextprotocol/sdk/server/index.js";
import {
  ListResourcesRequestSchema,
  ListResourceTemplatesRequestSchema,
  McpError,
  ReadResourceRequestSchema,
} from "@modelcontextprotocol/sdk/types.js";
import { codeOf, messageOf } from "../../errors.ts";
import { listResources, readResource } from "../../operations/resources.ts";
import type { Connection } from "./connection.ts";

const RESOURCE_NOT_FOUND = -32002;

export function serveResources(server: Server, connection: Connection): void {
  server.setRequestHandler(ListResourceTemplatesRequestSchema, () => ({
    resourceTemplates: [
      {
        uriTemplate: "corkboard://source/{fodderId}",
        name: "source",
        description: "A source's stored text.",
        mimeType: "text/plain",
      },
      {
        uriTemplate: "corkboard://memo/{memoId}",
        name: "memo",
        description: "A memo with its quotes.",
        mimeType: "application/json",
      },
    ],
  }));
  server.setRequestHandler(ListResourcesRequestSchema, async ({ params }) => {
    const { items, next } = await listResources(connection.host(), params?.cursor);
    return { resources: items, nextCursor: next };
  });
  server.setRequestHandler(ReadResourceRequestSchema, async ({ params: { uri } }) => {
    try {
      return { contents: [{ uri, ...(await readResource(connection.host(), uri)) }] };
    } catch (error) {
      throw codeOf(error) === "not_found" ? new McpError(RESOURCE_NOT_FOUND, messageOf(error)) : error;
    }
  });
}
