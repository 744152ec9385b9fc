import { basename } from "node:path";
import type { Standing } from "../../analysis/standing.ts";
import type { MemoHead } from "../../board/memo-list.ts";
import type { FodderSummary, Node } from "../../board/records.ts";
import { plural } from "../../text/printable.ts";
import { kindOf } from "../columns.ts";
import type { FileFormat } from "../format.ts";
import { fieldsLine, memoItem, plain, SECTIONS, sourceFacts } from "../markdown-text.ts";
import type { Citation } from "../selection.ts";

function bold(node: Node): string {
  return `**${plain(node.name)}**`;
}

function nodeItem(node: Node): string {
  const aliases = node.aliases.length > 0 && `also called ${plain(node.aliases.join(", "))}`;
  const about = [plain(kindOf(node)), aliases, fieldsLine(node.meta)].filter(Boolean).join("; ");
  return `- ${bold(node)}${about && `: ${about}`}\n`;
}

/** A report: memos by how far they can be relied on, with quotes that cite a numbered list of sources. */
export const markdown: FileFormat = {
  signature: /^<!-- Exported by corkboard\. -->/,
  *write(selection) {
    const { nodes, heads } = selection;
    const cited = new Map<string, { number: number; source: FodderSummary }>();
    const citation = ({ source, page }: Citation): string => {
      const entry = cited.get(source.fodderId) ?? { number: cited.size + 1, source };
      cited.set(source.fodderId, entry);
      return `[${entry.number}${page ? `, p. ${page}` : ""}]`;
    };
    yield `<!-- Exported by corkboard. -->\n\n# ${plain(basename(selection.board.dir))}\n\n`;
    yield `${plural(nodes.length, "name")} and ${plural(heads.length, "memo")}. `;
    yield "Each quote is the words of the source whose number follows it.\n\n";
    const byStanding = new Map<Standing, MemoHead[]>(SECTIONS.map(({ standing }) => [standing, []]));
    for (const { memoId, targetNodeIds, symmetric, standing } of selection.memos()) {
      byStanding.get(standing)?.push({ memoId, targetNodeIds, symmetric });
      // Gives the writer a chance to check for cancellation.
      yield "";
    }
    for (const { standing, title, meaning } of SECTIONS) {
      const section = byStanding.get(standing) ?? [];
      if (section.length > 0) yield `## ${title}\n\n${meaning}\n\n`;
      for (const memo of selection.memos(section)) yield memoItem(memo, { node: bold, citation });
    }
    if (nodes.length > 0) yield `## Names\n\n${nodes.map(nodeItem).join("")}\n`;
    if (cited.size > 0) yield "## Sources\n\n";
    for (const { number, source } of cited.values()) {
      yield `${number}. ${[`“${plain(source.title) || "Untitled"}”`, ...sourceFacts(source)].join(", ")}\n`;
    }
  },
};
