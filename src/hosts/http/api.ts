import { type Context, Hono } from "hono";
import { streamSSE } from "hono/streaming";
import type { ContentfulStatusCode } from "hono/utils/http-status";
import { CorkboardError } from "../../errors.ts";
import { errorBody } from "../../operations/errors.ts";
import type { Host, Operation } from "../../operations/operation.ts";
import { type Outcome, runOperation, withContext } from "../../operations/run.ts";
import { actionOf, REMOTE_OPERATIONS } from "../../operations/table.ts";
import { isPlainObject } from "../../text/hash.ts";
import { viewerStrip } from "../../viewer/strips.ts";
import { viewerData } from "../../viewer/viewer-data.ts";
import type { Calls } from "../calls.ts";
import { openApiDocument } from "./openapi.ts";

const STATUSES: Record<string, ContentfulStatusCode> = {
  invalid_input: 400,
  budget_exceeded: 402,
  forbidden: 403,
  untrusted_board: 403,
  address_refused: 403,
  not_found: 404,
  no_board: 404,
  ambiguous: 409,
  conflict: 409,
  too_large: 413,
  unreadable: 422,
  schema_mismatch: 422,
  quote_not_found: 422,
  too_many_pairs: 422,
  network_failed: 502,
  search_failed: 502,
  fetch_failed: 502,
  model_failed: 502,
  offline: 502,
  cancelled: 503,
  timed_out: 504,
};

export function replyWithError(error: unknown, c: Context): Response {
  const body = errorBody(error);
  return c.json(body, STATUSES[body.error.code] ?? 500);
}

/** Only browsers send Origin, and the guard admits only the viewer's, so such a request comes from a person. */
function hostFor(c: Context, dir: string): Host {
  return { caller: c.req.header("origin") ? "person" : "agent", cwd: dir, confinedTo: dir };
}

async function inputOf(c: Context): Promise<unknown> {
  const text = await c.req.text();
  try {
    return text.trim() ? JSON.parse(text) : {};
  } catch {
    throw new CorkboardError("invalid_input", "The body is not valid JSON.");
  }
}

function bodyOf({ output, notices }: Outcome): unknown {
  return notices.length > 0 && isPlainObject(output) ? { ...output, notices } : output;
}

async function answer(c: Context, operation: Operation, dir: string, calls: Calls): Promise<Response> {
  const input = await inputOf(c);
  const run = (onProgress?: Host["onProgress"]): ReturnType<typeof runOperation> =>
    calls.track(c.req.raw.signal, (signal) =>
      runOperation(operation, input, { ...hostFor(c, dir), signal, onProgress }),
    );
  if (!c.req.header("accept")?.includes("text/event-stream")) return Response.json(bodyOf(await run()));
  return streamSSE(c, async (stream) => {
    const send = (event: string, data: unknown): Promise<void> =>
      stream.writeSSE({ event, data: JSON.stringify(data) });
    await run((progress) => void send("progress", progress)).then(
      (outcome) => send("result", bodyOf(outcome)),
      (error: unknown) => send("error", errorBody(error)),
    );
  });
}

/** Every operation, as POST /api/ACTION. */
export function apiRoutes(dir: string, calls: Calls): Hono {
  const api = new Hono();
  api.get("/health", (c) => c.json({ ok: true }));
  api.get("/openapi.json", (c) => c.json(openApiDocument()));
  // `withContext` withholds private names in what it returns, so that must be the data and not a Response.
  api.get("/viewer_data", async (c) => {
    const data = await withContext(hostFor(c, dir), async (context) =>
      viewerData(await context.board(), { includeRejected: true, includePrivate: context.includePrivate }),
    );
    return Response.json(data);
  });
  api.get("/viewer_strip", async (c) => {
    const strip = await withContext(hostFor(c, dir), async (context) =>
      viewerStrip(await context.board(), c.req.query(), context.includePrivate),
    );
    return Response.json(strip);
  });
  for (const operation of REMOTE_OPERATIONS)
    api.post(`/${actionOf(operation)}`, (c) => answer(c, operation, dir, calls));
  return api;
}
