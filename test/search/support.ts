import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import type { ServerResponse } from "node:http";
import { join } from "node:path";
import { stringify } from "smol-toml";
import { homePath } from "../../src/config/home.ts";
import { PROVIDERS } from "../../src/search/registry.ts";
import { type SeenRequest, sendJson, serve } from "../support/server.ts";

type Behaviour = (request: SeenRequest, response: ServerResponse) => unknown;

/** Hits in the shapes of several providers at once, so that one stand-in can play any of them. */
export function reply(pages: (string | object)[], more = {}) {
  const rows = pages.map((page) => {
    const { url, ...rest } = typeof page === "string" ? { url: page } : page;
    const address = url.includes("://") ? url : `https://example.org/${url}`;
    return { url: address, link: address, title: url, ...rest };
  });
  return {
    results: rows,
    organic: rows,
    organic_results: rows,
    web: { results: rows },
    query: { search: rows },
    ...more,
  };
}

export const finds =
  (...pages: (string | object)[]): Behaviour =>
  (_, response) =>
    sendJson(response, reply(pages));

export const fails =
  (status: number, message = "No.", headers = {}): Behaviour =>
  (_, response) =>
    response.writeHead(status, { "content-type": "application/json", ...headers }).end(JSON.stringify({ message }));

export const hangs: Behaviour = () => {};

/** Each behaviour once, and the last from then on. */
export function inOrder(...behaviours: Behaviour[]): Behaviour {
  return (request, response) => (behaviours.length > 1 ? behaviours.shift() : behaviours[0])(request, response);
}

/**
 * One server that plays the providers named, and the user's settings for it: these have keys, and every other provider
 * is switched off. `settings` is laid over that, and `configure` lays others in their place.
 */
export async function standIns(behaviours: Record<string, Behaviour>, settings = {}) {
  const nameIn = ({ url }: SeenRequest) => url.pathname.split("/")[1];
  const server = await serve((request, response) => (behaviours[nameIn(request)] ?? fails(404))(request, response));
  const configure = ({ providers = {}, ...rest }) => {
    const entries = PROVIDERS.filter(({ local }) => !local).map(({ name, key }) => {
      const on = { base_url: `${server.url}/${name}`, ...(key && { api_key: `key-for-${name}-tests` }) };
      return [name, { ...(name in behaviours ? on : { enabled: name in providers }), ...providers[name] }];
    });
    writeFileSync(homePath("config.toml"), stringify({ ...rest, providers: Object.fromEntries(entries) }));
  };
  configure(settings);
  return {
    ...server,
    configure,
    /** Who was asked since the last look, in order. */
    asked: () => server.requests.splice(0).map(nameIn),
    bodies: () => server.requests.map(({ body }) => JSON.parse(body || "{}")),
  };
}

export function statuses({ traces }): string[] {
  return traces.map(({ provider, status }) => `${provider} ${status}`);
}

/** The bytes of every file below the folders, but for the settings. */
export function everythingStored(...folders: string[]): string {
  return folders
    .flatMap((folder) => readdirSync(folder, { recursive: true, withFileTypes: true }))
    .filter((entry) => entry.isFile() && entry.name !== "config.toml")
    .map((entry) => readFileSync(join(entry.parentPath, entry.name), "latin1"))
    .join("\n");
}

/** Exa's research jobs, which run until `finish` is called. */
export function exaJobs() {
  const jobs = { started: 0, state: { status: "running" } as object };
  const behaviour: Behaviour = ({ method, url }, response) => {
    if (url.pathname.endsWith("/cancel")) return sendJson(response, { status: "cancelled" });
    sendJson(response, method === "POST" ? { id: `run-${++jobs.started}` } : jobs.state);
  };
  const finish = (text = "Boulton paid for Watt's engine.", url = "https://example.org/soho") => {
    jobs.state = { status: "completed", output: { text, grounding: [{ citations: [{ url, title: "Soho" }] }] } };
  };
  return Object.assign(jobs, { behaviour, finish });
}
