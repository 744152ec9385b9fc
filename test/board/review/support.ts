import { addFodder, addMemo, addNode, coverage } from "../../../src/index.ts";
import { filler } from "../../extract/circle.ts";
import { newBoard } from "../../support/board.ts";
import { operate } from "../../support/operations.ts";

export const [WATT, BOULTON, SMALL] = ["james-watt", "matthew-boulton", "william-small"];

/** A board with three people. `says` adds a source of one sentence, and the memo that quotes it. */
export async function lunarBoard(files = {}) {
  const board = await newBoard(files);
  for (const name of ["James Watt", "Matthew Boulton", "William Small"]) addNode(board, { name });
  let count = 0;
  const says = async (quote, targetNodeIds, meta, more = {}) => {
    const { stance, ...source } = more;
    const text = `${quote} ${filler(++count, 4)}`;
    const { fodderId, url } = await addFodder(board, { url: `https://example.org/${count}`, text, ...source });
    return { ...addMemo(board, { targetNodeIds, meta, stance, evidence: [{ fodderId, quote }] }), fodderId, url };
  };
  const run = (name, input = {}, host = {}) => operate(board.dir, name, input, host);
  const waiting = async (queue) => (await coverage(board)).queues[queue];
  return { board, says, run, waiting };
}
