import type { FodderSummary, Node } from "../../board/records.ts";
import { plural } from "../../text/printable.ts";
import { type ExportedMemo, type Selection, textOf } from "../selection.ts";
import { type Block, block, bold, italic, listOf } from "./blocks.ts";
import { bibliographyEntry, footnoteFor } from "./citations.ts";
import { claimBlocks } from "./claims.ts";
import { dateInWords } from "./dates.ts";
import { gapBlocks } from "./gaps.ts";
import { type Chapter, chaptersOf, linksOf, type ReportLink } from "./outline.ts";

const NAMES_IN_A_TITLE = 3;

const KEY =
  "Each statement has a note with its source and the source's own words. Alleged means that the source reports a rumour or an " +
  "accusation, and Denied that it says the thing is untrue. Doubtful means that a second reading found that the quote does " +
  "not bear it out. Unreviewed means that nobody has accepted it yet. Words read by OCR may be misread.";

const namesOf = (nodes: Node[]): string[] => nodes.map(({ name }) => name);

function titleOf({ title, focus, isPath, nodes }: Selection, chapters: Chapter[]): string {
  if (title) return title;
  if (isPath) return `How ${focus[0]?.name} is connected to ${focus.at(-1)?.name}`;
  if (focus.length > 0) return `The connections of ${listOf(namesOf(focus))}`;
  const main = namesOf(chapters.length > 0 ? chapters.map(({ node }) => node) : nodes).slice(0, NAMES_IN_A_TITLE);
  return main.length === 0
    ? "An empty board"
    : listOf(nodes.length > main.length ? [...main, "their connections"] : main);
}

function about({ meta, aliases }: Node): Block[] {
  const facts = Object.entries(meta).flatMap(([key, value]) => {
    return key === "kind" || !textOf(value) ? [] : key === "description" ? textOf(value) : `${key}: ${textOf(value)}`;
  });
  const text = [...facts, aliases.length > 0 && `Also called ${listOf(aliases.slice(0, 6))}`]
    .filter(Boolean)
    .join(". ");
  return text ? [block("paragraph", italic(`${text.replace(/\.$/, "")}.`))] : [];
}

function leadBlock(lead: ExportedMemo): Block {
  const count = `: named together in ${plural(lead.sourceCount, "source")}${lead.review.state === "rejected" ? " (rejected)" : ""}.`;
  return block(
    "item",
    bold(listOf(namesOf(lead.targets))),
    count,
    footnoteFor(lead.citations.slice(0, 1), lead.memoId),
  );
}

/** The first author's surname, then the title. */
function sortKeyOf({ author = "", title }: FodderSummary): string {
  const [first = ""] = author.split(/,| and /);
  return `${first.split(" ").at(-1)} ${title}`.trim();
}

/** The whole board, a dossier or a path. An undefined block is only a chance for the writer to check for cancellation. */
export function* reportBlocks(selection: Selection): Generator<Block | undefined> {
  const links = yield* linksOf(selection);
  const claimed = links.filter(({ claims }) => claims.length > 0);
  const chapters = chaptersOf(claimed, selection.focus);
  const cited = new Map<string, string>();
  const read = (heads: ReportLink["claims"]): ExportedMemo[] => {
    const memos = [...selection.memos(heads)];
    for (const { citations, lead } of memos)
      for (const { source } of lead ? citations.slice(0, 1) : citations)
        if (!cited.has(source.fodderId)) cited.set(source.fodderId, sortKeyOf(source));
    return memos;
  };

  const claimCount = claimed.reduce((sum, { claims }) => sum + claims.length, 0);
  yield block("title", titleOf(selection, chapters));
  yield block(
    "paragraph",
    `${plural(claimCount, "claim")} about ${plural(chapters.length, "name")}. Written on ${dateInWords(new Date().toISOString())}. `,
    selection.timeNote,
  );
  if (selection.isPath) yield block("paragraph", bold(namesOf(selection.focus).join(" — ")));
  yield block("paragraph", KEY);

  for (const { node, links: own, toldUnder } of chapters.filter((chapter) => chapter.links.length > 0)) {
    yield block("section", node.name);
    yield* about(node);
    for (const link of own) {
      const others = link.nodes.filter((other) => other !== node);
      if (others.length > 0) yield block("subsection", `${node.name} and ${listOf(namesOf(others))}`);
      yield* claimBlocks(read(link.claims));
    }
    if (toldUnder.length > 0) yield block("paragraph", italic(`See also under ${listOf(namesOf(toldUnder))}.`));
  }

  const onlyLeads = links.filter(({ claims }) => claims.length === 0);
  if (onlyLeads.length > 0) {
    yield block("section", "Leads");
    yield block("paragraph", "These names only appear together. Nothing is claimed.");
    for (const { leads } of onlyLeads) yield* read(leads).map(leadBlock);
  }
  const linked = new Set(links.flatMap(({ nodes }) => nodes));
  const alone = selection.nodes.filter((node) => !linked.has(node));
  if (alone.length > 0)
    yield* [block("section", "Names with no link"), block("paragraph", `${listOf(namesOf(alone))}.`)];

  if (cited.size > 0) yield block("section", "Sources");
  const { compare } = new Intl.Collator();
  for (const [fodderId] of [...cited].sort(([, a], [, b]) => compare(a, b))) {
    const source = selection.source(fodderId);
    if (source) yield block("item", ...bibliographyEntry(source));
  }
  yield* gapBlocks(selection);
}
