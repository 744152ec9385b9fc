import { addNode } from "../../src/board/nodes.ts";
import { newBoard } from "../support/board.ts";
import { operate } from "../support/operations.ts";
import { sendHtml, sendJson, serve } from "../support/server.ts";

export const KEY = "a-made-up-register-key";

/** A board with the contract's node, whose register is a stand-in. `interfere` may answer a request in its place. */
export async function standIn(
  contract,
  { interfere = (_request, _response) => undefined, config = "", schemas = undefined, meta = {} } = {},
) {
  const server = await serve((request, response) => {
    if (interfere(request, response)) return;
    const body = contract.reply(request.url);
    return body ? sendJson(response, body) : sendHtml(response, "<h1>Not found</h1>", 404);
  });
  const key = contract.authorization ? `api_key = "${KEY}"` : "";
  const board = await newBoard({
    config: `[search]\ntries = 1\n[providers.${contract.register}]\nbase_url = "${server.url}"\n${key}\n${config}`,
    schemas,
  });
  const node = addNode(board, { name: contract.node, meta });
  const lookup = async (input = {}) => {
    const outcome = await operate(board.dir, "lookup", {
      names: [node.nodeId],
      registers: [contract.register],
      ...input,
    });
    return { ...outcome, record: outcome.output.records[0] };
  };
  return { board, node, lookup, requests: server.requests };
}
