import { oneLine, printable } from "../../text/printable.ts";
import type { FileFormat } from "../format.ts";
import { type ExportedMemo, edgesOf, evidenceText } from "../selection.ts";

// Mermaid's default maxEdges and maxTextSize.
const MAX_EDGES = 500;
const MAX_CHARS = 50_000;
const COMMENT_CHARS = 400;

/** Mermaid reads labels as Markdown and HTML, so every character outside a safe set becomes a character code. */
function label(text: string): string {
  return printable(oneLine(text)).replace(/[^\p{L}\p{M}\p{N} ,.'()-]/gu, (char) => `#${char.codePointAt(0)};`);
}

/** Even inside a comment, `%%{` starts a directive. */
function comment(text: string): string {
  return `  %% ${printable(oneLine(text, COMMENT_CHARS))
    .replace(/%(?=%)/g, "% ")
    .replaceAll("<", "‹")
    .replaceAll("`", "'")}\n`;
}

function arrow({ standing, symmetric }: ExportedMemo): string {
  if (standing === "denied" || standing === "rejected") return "-.-x";
  if (standing === "stated") return symmetric ? "---" : "-->";
  return symmetric ? "-.-" : "-.->";
}

export const mermaid: FileFormat = {
  signature: /^flowchart LR\s+%% Exported by corkboard\./,
  *write(selection) {
    const keys = new Map(selection.nodes.map(({ nodeId }, index) => [nodeId, `n${index}`]));
    const size = { edges: 0, chars: 0 };
    // The limit applies to the whole text, comments included.
    const counted = (line: string): string => {
      size.chars += line.length;
      return line;
    };
    yield counted(
      `flowchart LR\n${comment("Exported by corkboard. Only a solid line is a claim that a quoted source states.")}`,
    );
    for (const { nodeId, name } of selection.nodes) yield counted(`  ${keys.get(nodeId)}["${label(name)}"]\n`);
    for (const memo of selection.memos()) {
      yield counted(comment(`${memo.memoId}, ${memo.label}: ${evidenceText(memo)}`));
      for (const { from, to } of edgesOf(memo)) {
        size.edges++;
        yield counted(`  ${keys.get(from.nodeId)} ${arrow(memo)}|"${label(memo.label)}"| ${keys.get(to.nodeId)}\n`);
      }
    }
    if (size.edges > MAX_EDGES || size.chars > MAX_CHARS) {
      selection.notes.push(
        "Mermaid draws at most 500 links and 50,000 characters unless it is set up for more, and this chart is " +
          "larger. Export a part with `nodeIds` or `where`.",
      );
    }
  },
};
