import { cleanLine, cleanProse } from "./clean.ts";
import type { Block, Inline } from "./document.ts";
import type { Resolver } from "./links.ts";
import { codeText, separator } from "./to-text.ts";

const DEEPEST_INDENT = 8;
const WIDEST_TABLE = 200;
/** Only what would otherwise become a link, an image or an HTML tag. Stray emphasis does no harm. */
const ACTIVE = /\](?=\()|<(?=[a-z/!?])/gi;
const BLOCK_START = /^(?=#{1,6} |>|```|~~~)/gm;

/** Headings, lists, tables, code and links. Emphasis and pictures are left out: they cost tokens and say little. */
export function renderMarkdown(blocks: Block[], resolve: Resolver): string {
  const parts: string[] = [];
  let before: Block | undefined;
  let depth = 0;
  for (const [index, block] of blocks.entries()) {
    const gap = separator(before, block);
    // An item can be only one level deeper than the last, or its indent would make it code.
    const level = block.kind === "item" ? Math.min(block.level ?? 1, gap === "\n" ? depth + 1 : 1, DEEPEST_INDENT) : 0;
    const width = block.kind === "row" && gap !== "\n" ? tableWidth(blocks, index) : 0;
    const markdown = markdownOf(block, level, width, resolve);
    if (!markdown) continue;
    parts.push(gap, block.quoted ? `> ${markdown.replaceAll("\n", "\n> ")}` : markdown);
    before = block;
    depth = level;
  }
  return parts.join("");
}

function tableWidth(blocks: Block[], first: number): number {
  let width = 1;
  for (let index = first; blocks[index]?.kind === "row" && blocks[index]?.group === blocks[first]?.group; index++) {
    width = Math.max(width, blocks[index]?.cells?.length ?? 0);
  }
  return Math.min(width, WIDEST_TABLE);
}

/** `headerWidth` is above 0 for the first row of a table. */
function markdownOf(block: Block, level: number, headerWidth: number, resolve: Resolver): string {
  if (block.kind === "code") {
    const code = codeText(block);
    const fence = fenceFor(code, 3);
    return code && `${fence}\n${code}\n${fence}`;
  }
  if (block.kind === "row") {
    const cells = (block.cells ?? []).map((cell) => cleanLine(inline(cell, resolve)).replaceAll("|", "\\|"));
    while (cells.length < headerWidth) cells.push("");
    return `| ${cells.join(" | ")} |${headerWidth ? `\n|${" --- |".repeat(cells.length)}` : ""}`;
  }
  if (block.kind === "paragraph") return cleanProse(inline(block, resolve)).replace(BLOCK_START, "\\");
  const text = cleanLine(inline(block, resolve));
  if (!text) return "";
  if (block.kind === "heading") return `${"#".repeat(block.level ?? 1)} ${text}`;
  return `${"    ".repeat(level - 1)}${block.number === undefined ? "-" : `${block.number}.`} ${text}`;
}

function fenceFor(code: string, shortest: number): string {
  return "`".repeat((code.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), shortest));
}

const escaped = (part: string): string => part.replace(ACTIVE, "\\$&");

function inline({ text, spans = [] }: Inline, resolve: Resolver): string {
  let markdown = "";
  let done = 0;
  for (const { start, end, href } of spans) {
    const url = href && resolve(href);
    if (href !== undefined && !url) continue;
    const label = text.slice(start, end);
    markdown += escaped(text.slice(done, start));
    if (url) {
      const target = url.replace(/[()\\]/g, (character) => `%${character.charCodeAt(0).toString(16)}`);
      markdown += `[${label.replace(/[[\]\\]|<(?=[a-z/!?])/gi, "\\$&")}](${target})`;
    } else {
      const fence = fenceFor(label, 1);
      markdown += fence.length > 1 ? `${fence} ${label} ${fence}` : `\`${label}\``;
    }
    done = end;
  }
  return markdown + escaped(text.slice(done));
}
