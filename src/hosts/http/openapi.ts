import { z } from "zod";
import { packageVersion } from "../../config/package.ts";
import { publishedSchema } from "../../operations/json-schema.ts";
import type { Operation } from "../../operations/operation.ts";
import { actionOf, REMOTE_OPERATIONS } from "../../operations/table.ts";

const ErrorBody = z.object({ error: z.object({ code: z.string(), message: z.string() }) });
const EVENTS = "With `Accept: text/event-stream`: `progress` events, then one `result` or `error`.";

function json(name: string): object {
  return { "application/json": { schema: { $ref: `#/components/schemas/${name}` } } };
}

/** A schema's own references must be rewritten for its place in the document. */
function component(name: string, schema: z.ZodType, io: "input" | "output"): [string, unknown] {
  const text = JSON.stringify(publishedSchema(schema, io));
  return [name, JSON.parse(text.replaceAll('"$ref":"#', `"$ref":"#/components/schemas/${name}`))];
}

function route(summary: string, content: object, rest: object = {}): object {
  const responses = {
    200: { description: "The result.", content },
    default: { description: "An error.", content: json("Error") },
  };
  return { summary, ...rest, responses };
}

function pathItem(operation: Operation): [string, object] {
  const action = actionOf(operation);
  const content = {
    ...json(`${action}.output`),
    "text/event-stream": { schema: { type: "string", description: EVENTS } },
  };
  const details = { operationId: action, tags: [operation.group], requestBody: { content: json(`${action}.input`) } };
  return [`/api/${action}`, { post: route(operation.summary, content, details) }];
}

export function openApiDocument(): object {
  const schemas = REMOTE_OPERATIONS.flatMap((operation) => [
    component(`${actionOf(operation)}.input`, operation.input, "input"),
    component(`${actionOf(operation)}.output`, operation.output, "output"),
  ]);
  const fixed = [component("Error", ErrorBody, "output"), component("Health", z.object({ ok: z.boolean() }), "output")];
  return {
    openapi: "3.1.0",
    info: { title: "corkboard", version: packageVersion() },
    security: [{ token: [] }],
    paths: {
      "/api/health": { get: route("Say whether the server is up.", json("Health"), { operationId: "health" }) },
      ...Object.fromEntries(REMOTE_OPERATIONS.map(pathItem)),
    },
    components: {
      securitySchemes: { token: { type: "http", scheme: "bearer" } },
      schemas: Object.fromEntries([...fixed, ...schemas]),
    },
  };
}
