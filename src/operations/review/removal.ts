import { z } from "zod";
import { NodeRemoval } from "../../board/remove/node.ts";
import { Purge } from "../../board/remove/purge.ts";
import { SourceRemoval } from "../../board/remove/source.ts";
import type { MemoLoss } from "../../board/remove/statements.ts";
import { oneLine, plural } from "../../text/printable.ts";

const IDS_SHOWN = 5;

export const Removal = z.object({
  removed: z.boolean().describe("False until it is confirmed."),
  nodes: z.array(NodeRemoval),
  sources: z.array(SourceRemoval),
  removedBefore: z.array(z.string()).describe("Sources that were already off the board."),
  backups: z.array(z.string()).describe("Backups in the board's folder that still hold one of the sources."),
  purge: Purge.optional(),
});
export type Removal = z.infer<typeof Removal>;

function some(ids: string[], noun: string, effect: string): string[] {
  if (ids.length === 0) return [];
  return [
    `  ${plural(ids.length, noun)} ${effect}: ${ids.slice(0, IDS_SHOWN).join(", ")}${ids.length > IDS_SHOWN ? ", …" : ""}`,
  ];
}

function lossLines({ lostMemoIds, weakenedMemoIds, reviewedMemos }: MemoLoss): string[] {
  if (lostMemoIds.length + weakenedMemoIds.length === 0) return ["  No memo depends on it."];
  return [
    ...some(lostMemoIds, "memo", `lost with it${reviewedMemos > 0 ? ` (${reviewedMemos} reviewed)` : ""}`),
    ...some(weakenedMemoIds, "memo", "left with other sources only"),
  ];
}

function nodeLines(node: NodeRemoval): string[] {
  return [
    `Node ${node.nodeId}: ${node.name}, with ${plural(node.aliases, "alias", "aliases")}`,
    ...some(node.mergedIds, "merged node", "lost with it"),
    ...lossLines(node),
    ...(node.sources > 0 ? [`  Named in ${plural(node.sources, "source")}, which the board keeps.`] : []),
  ];
}

function sourceLines(source: SourceRemoval): string[] {
  return [
    `Source ${source.fodderIds.join(", ")}: ${[oneLine(source.title, 80), oneLine(source.url, 200)].filter(Boolean).join(", ")}`,
    ...lossLines(source),
    ...(source.candidates > 0 ? [`  ${plural(source.candidates, "candidate")} lost with it.`] : []),
    ...some(source.copies, "other source", "kept, with the same text"),
    ...some(source.attachments, "attachment", "kept"),
    ...some(source.carriers, "message", "kept, whose raw bytes hold this attachment"),
  ];
}

function ending({ removed, purge, sources, removedBefore }: Removal, asksPurge: boolean): string[] {
  if (!removed) {
    const warning = "A purge also empties the board's caches and any shared cache of model answers.";
    return [
      ...(asksPurge ? [warning] : []),
      "Nothing was changed. This cannot be undone: repeat it with `--yes` to go ahead.",
    ];
  }
  if (!purge) {
    const traces = " Its words may linger in caches and the database's free space: `--purge` clears them.";
    return [`Removed.${sources.length + removedBefore.length > 0 ? traces : ""}`];
  }
  const done = `Removed and purged, with ${plural(purge.cacheEntries, "cache entry", "cache entries")}.`;
  const busy =
    "Another program is reading the board, so corkboard.db and its log still hold the text. Close it and purge again.";
  return [purge.logEmptied ? done : busy, "Exports and copies that you made elsewhere are untouched."];
}

export function renderRemoval(removal: Removal, asksPurge: boolean): string {
  return [
    ...removal.nodes.flatMap(nodeLines),
    ...removal.sources.flatMap(sourceLines),
    ...removal.removedBefore.map((reference) => `Source ${oneLine(reference, 200)} is already off the board.`),
    ...removal.backups.map((name) => `The backup ${name} still holds it.`),
    ...ending(removal, asksPurge),
  ].join("\n");
}
