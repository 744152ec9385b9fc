// Stands in for a provider's command: it posts what it is given to a server, and prints the reply.
import { readFileSync } from "node:fs";
import { request } from "node:http";

const [server, ...args] = process.argv.slice(2);
const stdin = readFileSync(0, "utf8");
const headers = {
  "content-type": "application/json",
  "x-key": process.env.CODEX_API_KEY ?? process.env.SEARCH_CUSTOM_API_KEY ?? "",
};
request(server, { method: "POST", headers }, (reply) => {
  process.exitCode = reply.statusCode === 200 ? 0 : 1;
  reply.pipe(process.stdout);
}).end(args.length > 0 ? JSON.stringify({ args, prompt: stdin }) : stdin);
