import type { Mark, Speaker } from "../text/structure.ts";
import { cleanCode, cleanProse } from "./clean.ts";
import type { Block } from "./document.ts";

/** Items of one list and rows of one table stand on adjacent lines. All else has a blank line between. */
export function separator(before: Block | undefined, block: Block): string {
  if (!before) return "";
  const isLine = block.kind === "item" || block.kind === "row";
  return isLine && before.kind === block.kind && before.group === block.group ? "\n" : "\n\n";
}

export function codeText(block: Block): string {
  return cleanCode(block.text)
    .split("\n")
    .map((line) => line.trimEnd())
    .join("\n")
    .replace(/^\n+/, "")
    .trimEnd();
}

function textOf(block: Block): string {
  if (block.kind === "code")
    return codeText(block)
      .replaceAll("\t", "    ")
      .replace(/\n{3,}/g, "\n\n");
  const text = cleanProse(block.text);
  return block.kind === "paragraph" ? text : text.replaceAll("\n", " ");
}

export function renderText(blocks: Block[]): { text: string; pages: number[]; marks: Mark[]; speakers: Speaker[] } {
  const parts: string[] = [];
  const pages: number[] = [];
  const marks: Mark[] = [];
  const speakers: Speaker[] = [];
  let length = 0;
  let before: Block | undefined;
  for (const block of blocks) {
    const text = textOf(block);
    const gap = text ? separator(before, block) : "";
    for (const start of block.pageStarts ?? []) pages.push(length + gap.length + start);
    if (!text) continue;
    const start = length + gap.length;
    if (block.kind === "heading") marks.push({ start, unit: "heading", label: text, level: block.level });
    for (const mark of block.marks ?? []) marks.push({ ...mark, start: start + mark.start });
    if (block.speaker) {
      const last = speakers.at(-1);
      const { name, quoted } = block.speaker;
      if (last?.end === length && last.name === name && last.quoted === quoted) last.end = start + text.length;
      else speakers.push({ start, end: start + text.length, ...block.speaker });
    }
    parts.push(gap, text);
    length += gap.length + text.length;
    before = block;
  }
  return { text: parts.join(""), pages, marks, speakers };
}
