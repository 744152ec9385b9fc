import { readFileSync } from "node:fs";
import { join } from "node:path";
import { addFodder, addMemo, addNode, Corkboard, type NewNode } from "../../src/index.ts";
import { seededRandom } from "../random.ts";
import { type PlannedMemo, writeCorpus } from "../scale/corpus.ts";

const MEMOS_PER_NODE = 4;

/** A board of made-up names in which every memo has a date and a quote, and one in twenty is alleged or denied. */
export async function generateBoard(folder: string, nodeCount: number): Promise<Corkboard> {
  writeCorpus(folder, nodeCount);
  const read = (name: string): string => readFileSync(join(folder, name), "utf8");
  const board = await Corkboard.create(join(folder, "board"));
  const nodes: NewNode[] = JSON.parse(read("nodes.json"));
  for (const node of nodes) addNode(board, node);
  const random = seededRandom(nodeCount);
  const fodderIds = new Map<string, string>();
  const memoIds = new Set<string>();
  for (const line of read("memos.jsonl").trim().split("\n")) {
    if (memoIds.size === nodeCount * MEMOS_PER_NODE) break;
    const { url, targetNodeIds, kind: tie, quote }: PlannedMemo = JSON.parse(line);
    const path = url.slice("file:".length);
    const source = { url: `https://archive.example/${path}`, bytes: readFileSync(join(folder, path)) };
    const fodderId = fodderIds.get(url) ?? (await addFodder(board, source)).fodderId;
    fodderIds.set(url, fodderId);
    const [kind, date] = tie.split(" in ");
    const draw = random();
    const stance = draw < 0.03 ? "alleged" : draw < 0.05 ? "denied" : "stated";
    memoIds.add(
      addMemo(board, { targetNodeIds, meta: { kind, date }, stance, evidence: [{ fodderId, quote }] }).memoId,
    );
  }
  return board;
}
