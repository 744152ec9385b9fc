import type { FileFormat } from "../format.ts";
import { address, plain } from "../markdown-text.ts";
import type { Block, Run } from "../report/blocks.ts";
import { reportBlocks } from "../report/report.ts";

const OPENINGS: Record<Block["kind"], string> = {
  title: "# ",
  section: "## ",
  subsection: "### ",
  paragraph: "",
  item: "- ",
  subitem: "  - ",
};

/** `plain` trims, and the spaces between runs must stay. */
function escaped(text: string): string {
  return text.trim() === "" ? " " : `${/^\s/.test(text) ? " " : ""}${plain(text)}${/\s$/.test(text) ? " " : ""}`;
}

/** The report, with GitHub's footnotes. Each section is followed by its own notes. */
export const markdown: FileFormat = {
  signature: /^<!-- Exported by corkboard\. -->/,
  passes: 2,
  *write(selection) {
    const notes: string[] = [];
    let noteCount = 0;
    const textOf = (runs: Run[]): string =>
      runs
        .map((run) => {
          if (typeof run === "string") return escaped(run);
          if ("url" in run) return address(run.url);
          if ("style" in run) return run.style === "bold" ? `**${plain(run.text)}**` : `*${plain(run.text)}*`;
          notes.push(`\n[^${++noteCount}]: ${textOf(run.footnote)}\n`);
          return `[^${noteCount}]`;
        })
        .join("")
        // At the start of a line, these would open a list or a rule.
        .replace(/^(\d+)([.)])|^([-+=])/, (_all, digits = "", stop = "", sign = "") => `${digits}\\${stop}${sign}`);

    yield "<!-- Exported by corkboard. -->\n";
    let wasItem = false;
    for (const block of reportBlocks(selection)) {
      if (block?.kind === "section") yield* notes.splice(0);
      const isItem = block?.kind === "item" || block?.kind === "subitem";
      yield block ? `${isItem && wasItem ? "" : "\n"}${OPENINGS[block.kind]}${textOf(block.runs).trimEnd()}\n` : "";
      wasItem = isItem;
    }
    yield* notes;
  },
};
