import { readArrangement } from "../../board/view/arrangement.ts";
import { repeatedStatements, witnessOf } from "../../board/view/rows.ts";
import { oneLine, plural } from "../../text/printable.ts";
import { communityByNode } from "../../viewer/communities.ts";
import { openingOf } from "../../viewer/core.ts";
import { inIdOrder, type Point, type ViewMemo, type ViewNode, type ViewSource } from "../../viewer/data.ts";
import { pinsOf } from "../../viewer/figure/frame.ts";
import { keyOf } from "../../viewer/figure/key.ts";
import { printFigure } from "../../viewer/figure/print/figure.ts";
import { sceneOf } from "../../viewer/figure/scene.ts";
import { connectedness, linksByNode, linksOf, type ViewLink } from "../../viewer/links.ts";
import { splitKind } from "../../viewer/statements.ts";
import type { FileFormat } from "../format.ts";
import type { Selection } from "../selection.ts";
import { XML_SIGNATURE } from "../xml.ts";

/** About the viewer's frame on a laptop, in which pins are mostly set. */
const FRAME: Point = [900, 620];

/** The selection's memos as links. Only what shapes a line is kept. */
function linksIn(selection: Selection): ViewLink[] {
  const { board } = selection;
  const indexOf = new Map(selection.nodes.map(({ nodeId }, index) => [nodeId, index]));
  const repeated = repeatedStatements(board);
  const sources: Pick<ViewSource, "witness">[] = [];
  const numbers = new Map<string, number>();
  const sourceOf = (fodderId: string | undefined): number | undefined => {
    const witness = fodderId && witnessOf(board, fodderId);
    if (!witness) return undefined;
    if (!numbers.has(witness)) numbers.set(witness, sources.push({ witness: sources.length }) - 1);
    return numbers.get(witness);
  };
  const memos: ViewMemo[] = [];
  for (const memo of selection.memos()) {
    const { memoId: id, stance, symmetric, lead, grouping, madeBy, review } = memo;
    const statements = memo.statements.map(({ statementId, fodderId, doubt }) => {
      return { source: sourceOf(fodderId), excerpts: [], doubt, repeated: repeated.has(statementId) || undefined };
    });
    const quotes = lead ? memo.evidence : memo.statements.flatMap(({ evidence }) => evidence);
    memos.push({
      ...{ id, stance, symmetric, lead, grouping, madeBy, review, statements },
      targets: memo.targets.flatMap(({ nodeId }) => indexOf.get(nodeId) ?? []),
      kind: splitKind(memo.meta).kind,
      meta: {},
      weight: memo.leadWeight,
      quoteCount: quotes.filter(({ context }) => !context).length,
    });
  }
  return linksOf(inIdOrder(memos), sources);
}

function titleOf({ focus, isPath }: Selection, best: string[]): string {
  if (isPath) return `From ${focus[0]?.name} to ${focus.at(-1)?.name}`;
  const names = (focus.length > 0 ? focus.map(({ name }) => name) : best).slice(0, 3).map((it) => oneLine(it, 50));
  return names.length > 0 ? `The connections of ${new Intl.ListFormat("en-GB").format(names)}` : "An empty board";
}

export const svg: FileFormat = {
  signature: XML_SIGNATURE,
  async write(selection) {
    const links = linksIn(selection);
    const communities = await communityByNode(links);
    const nodes = selection.nodes.map(({ nodeId: id, name, meta }, index): ViewNode => {
      return { id, name, aliases: [], ...splitKind(meta), community: communities.get(index) };
    });
    const arrangement = readArrangement(selection.board, selection.includePrivate);
    const hidden = new Set(arrangement.hidden);
    // A node that was asked for by name is drawn.
    for (const { nodeId } of selection.focus) hidden.delete(nodeId);
    const places = openingOf([...nodes.keys()], links);
    const scene = sceneOf(places, links, (node) => hidden.has(nodes[node]?.id ?? ""));
    const byNode = linksByNode(links);
    const best = scene.nodes.toSorted((a, b) => connectedness(byNode.get(b)) - connectedness(byNode.get(a)));
    const part =
      places.size < nodes.length ? [`The ${places.size} most connected of ${plural(nodes.length, "name")}.`] : [];
    const figure = printFigure(
      { nodes, scene, linksByNode: byNode, pins: pinsOf(nodes, arrangement) },
      {
        title:
          selection.title ??
          titleOf(
            selection,
            best.flatMap((node) => nodes[node]?.name ?? []),
          ),
        notes: [selection.timeNote ?? "", ...part],
        key: keyOf(nodes, [...places.keys()], byNode),
        frame: FRAME,
      },
    );
    selection.notes.push(...part, ...figure.omissions);
    return [figure.svg];
  },
};
