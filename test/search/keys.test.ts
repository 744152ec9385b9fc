import * as fc from "fast-check";
import { expect, it, vi } from "vitest";
import { homePath } from "../../src/config/home.ts";
import { redact, rememberSecret } from "../../src/config/secrets.ts";
import { addNode } from "../../src/index.ts";
import { newBoard } from "../support/board.ts";
import { cli } from "../support/cli.ts";
import { operate } from "../support/operations.ts";
import { sendJson } from "../support/server.ts";
import { everythingStored, reply, standIns } from "./support.ts";

// Every disguise of the key leaves one of its ends readable, unless the whole is removed.
const KEY = "zqxjzqxj/a+b=c~d&vwkpvwkp";
const LEAK = /zqxj|vwkp|enF4anpxeGov/i;

function echoes(key: string): string[] {
  const inUrl = encodeURIComponent(key);
  const inForm = new URLSearchParams({ key }).toString();
  return [
    key,
    inUrl,
    inUrl.replace(/%../g, (code) => code.toLowerCase()),
    inForm,
    encodeURIComponent(inUrl),
    key.replace("&", "&amp;"),
    btoa(key),
  ];
}

function keyIn({ headers, url }): string {
  return headers["x-api-key"] ?? url.searchParams.get("api_key") ?? headers.authorization.replace("Bearer ", "");
}

function echoInResults(request, response) {
  const forms = echoes(keyIn(request));
  const text = forms.join(" ");
  const pages = forms.flatMap((form, at) => [
    { url: `${at}/${form}?key=${form}`, title: form, snippet: text, content: text, date: form, raw_content: text },
    { url: `cut/${at}`, title: `${"x".repeat(290)}${form}`, snippet: `${"<b>".repeat(4997)}${form}` },
  ]);
  const citations = reply(pages).results;
  const graph = { title: text, attributes: { [text]: text } };
  const job = { id: "run-1", status: "completed", output: { text, grounding: [{ citations }] } };
  sendJson(response, reply(pages, { answer: text, citations, knowledgeGraph: graph, knowledge_graph: graph, ...job }));
}

const echoInError = (status: number) => (request, response) => {
  const forms = echoes(keyIn(request));
  if (status === 418) response.writeHead(status).end(`${"x".repeat(280)} ${forms[0]}`);
  else sendJson(response, { error: { message: `Bad key: ${forms.join(" ")} at ${request.url}` } }, status);
};

it.each([
  ["its results", echoInResults],
  ["an error", echoInError(401)],
  ["an error sent as a success", echoInError(200)],
  ["a long plain error", echoInError(418)],
])("no key is shown or stored when a server echoes it in %s", async (_, echo) => {
  const names = ["serper", "searchapi", "tavily", "exa"];
  const providers = {
    serper: { api_key: KEY },
    searchapi: { api_key: "MY_OWN_KEY" },
    tavily: { api_key: `!echo '${KEY}'` },
  };
  const web = await standIns(Object.fromEntries(names.map((name) => [name, echo])), { providers });
  vi.stubEnv("MY_OWN_KEY", KEY);
  vi.stubEnv("EXA_API_KEY", KEY);
  const board = await newBoard();
  addNode(board, { name: "Ada Lovelace" });
  const shown = [];
  const run = async (name: string, input = {}) => {
    const onProgress = (progress) => shown.push(progress);
    shown.push(
      await operate(board.dir, name, input, { onProgress }).catch((error) => [error.stack, error.cause?.stack]),
    );
  };

  const flags = [
    "--combine",
    "--count",
    "40",
    "--page-text",
    "--session",
    "s",
    ...names.flatMap((name) => ["--provider", name]),
  ];
  shown.push(await cli(["search", "--query", "cork", "--json", ...flags], { cwd: board.dir }));
  await run("search");
  await run("answer", { queries: ["What is cork?"], queue: true });
  await run("research", { query: "Cork", providers: ["exa"], queue: true, wait: true });
  for (const provider of names) await run("providers test", { provider });
  for (const name of ["providers", "runs tail", "doctor"]) await run(name);

  expect(new Set(web.requests.map(keyIn))).toEqual(new Set([KEY]));
  expect(JSON.stringify(shown)).toContain("[key]");
  expect(JSON.stringify(shown).match(LEAK)).toBeNull();
  expect(everythingStored(homePath(), board.dir).match(LEAK)).toBeNull();
});

it("no key is shown when the user's own command prints its environment, or a server its login", async () => {
  const searxng = ({ headers }, response) => {
    sendJson(response, { error: `${headers.authorization} is ${atob(headers.authorization.slice(6))}` }, 400);
  };
  const web = await standIns({ searxng });
  const command = 'echo "$OTHER_API_KEY" >&2; exit 1';
  web.configure({
    providers: { custom: { command }, searxng: { base_url: `${web.url.replace("//", "//me:zqxjzqxj@")}/searxng` } },
  });

  const { stdout, stderr } = await cli(["search", "--query", "cork"], { env: { OTHER_API_KEY: "vwkpvwkpvwkpvwkp" } });

  expect(stdout).toMatch(/searxng.*Basic \[key\].*custom.*\[key\]/s);
  expect(stdout + stderr + everythingStored(homePath())).not.toMatch(LEAK);
});

it("any key is removed however it is escaped, and the text around it stays", async () => {
  await fc.assert(
    fc.property(fc.stringMatching(/^[!-~]{8,40}$/), (middle) => {
      const key = rememberSecret(`zqxj${middle}vwkp`);
      const inHtml = key.replace(/[^\w]/g, (character) => `&#${character.charCodeAt(0)};`);
      for (const form of [...echoes(key), encodeURI(key), JSON.stringify(key).slice(1, -1), inHtml]) {
        expect(redact(`before ${form} after`)).toMatch(/^before (key=)?\[key\]=* after$/);
      }
    }),
    { numRuns: 40 },
  );
});
