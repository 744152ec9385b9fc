import type { FodderSummary, Node } from "../../board/records.ts";
import { foldName } from "../../text/fold.ts";
import { oneLine } from "../../text/printable.ts";
import { kindOf } from "../columns.ts";
import type { FolderFormat } from "../format.ts";
import { fieldsLine, memoItem, plain, SECTIONS, sourceFacts } from "../markdown-text.ts";
import { type Citation, type ExportedMemo, headsByNode } from "../selection.ts";

// At three bytes a character, this leaves room in a file name's 255.
const NAME_CHARS = 70;
const UNSAFE_IN_A_NAME = /[\p{Cc}\p{Cs}\p{Bidi_Control}\\/:*?"<>|#^[\]`$%]/gu;
// Windows reserves the device names, and coding agents read AGENTS.md and CLAUDE.md as instructions.
const RESERVED = /^(con|prn|aux|nul|com\d|lpt\d|agents|claude)(\.|$)/i;

/** Assigns each id a note name in `folder`: unique ignoring case, and valid on every system and in a wikilink. */
function namer(folder: string): (id: string, title: string) => string {
  const names = new Map<string, string>();
  const taken = new Set<string>();
  return (id, title) => {
    const known = names.get(id);
    if (known) return known;
    const safe = oneLine(title.replace(UNSAFE_IN_A_NAME, " "), NAME_CHARS).replace(/^[. ]+|[. ]+$/g, "") || "Untitled";
    const base = `${folder}/${RESERVED.test(safe) ? `_${safe}` : safe}`;
    let name = base;
    for (let copy = 2; taken.has(foldName(name)); copy++) name = `${base} (${copy})`;
    taken.add(foldName(name));
    names.set(id, name);
    return name;
  };
}

function wikilink(name: string): string {
  return `[[${name}|${name.slice(name.indexOf("/") + 1)}]]`;
}

/** JSON is valid YAML. Brackets are escaped, or Obsidian would make a link of a value. */
function frontMatter(fields: Record<string, string | string[]>): string {
  const quoted = (text: string): string =>
    JSON.stringify(text).replace(/[[<\x7f-\x9f\u2028\u2029\ufffe\uffff]/g, (char) => {
      return `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;
    });
  const lines = Object.entries(fields)
    .filter(([, value]) => value.length > 0)
    .map(([key, value]) => `${key}: ${Array.isArray(value) ? `[${value.map(quoted).join(", ")}]` : quoted(value)}\n`);
  return `---\n${lines.join("")}---\n\n`;
}

function sourceNote(source: FodderSummary): string {
  const facts = sourceFacts(source).map((fact) => `- ${fact}\n`);
  return `${frontMatter({ id: source.fodderId })}# ${plain(source.title || source.url)}\n\n${facts.join("")}`;
}

/** A vault: a note for each node, with its memos and quotes, and one for each source that is quoted. */
export const obsidian: FolderFormat = {
  *files(selection) {
    const nodeName = namer("Nodes");
    const sourceName = namer("Sources");
    const cited = new Map<string, FodderSummary>();
    const citation = ({ source }: Citation): string => {
      cited.set(source.fodderId, source);
      return wikilink(sourceName(source.fodderId, source.title || source.url));
    };
    function* nodeNote(node: Node, memos: ExportedMemo[]): Generator<string> {
      yield `${frontMatter({ id: node.nodeId, kind: kindOf(node), aliases: node.aliases })}# ${plain(node.name)}\n\n`;
      if (fieldsLine(node.meta)) yield `About: ${fieldsLine(node.meta)}\n\n`;
      for (const { standing, title, meaning } of SECTIONS) {
        const section = memos.filter((memo) => memo.standing === standing);
        if (section.length > 0) yield `## ${title}\n\n${meaning}\n\n`;
        // Obsidian's graph draws all links alike, so denied and rejected memos get no wikilink.
        const links = standing !== "denied" && standing !== "rejected";
        const target = (other: Node): string =>
          links && other !== node ? wikilink(nodeName(other.nodeId, other.name)) : `**${plain(other.name)}**`;
        for (const memo of section) yield memoItem(memo, { node: target, citation });
      }
    }
    // Namesakes are numbered in the order of their ids, whichever is linked first.
    for (const { nodeId, name } of selection.nodes) nodeName(nodeId, name);
    const heads = headsByNode(selection.heads);
    selection.progress.total = [...heads.values()].reduce((sum, own) => sum + own.length, 0);
    for (const node of selection.nodes) {
      const memos = [...selection.memos(heads.get(node.nodeId) ?? [])];
      yield { name: `${nodeName(node.nodeId, node.name)}.md`, text: nodeNote(node, memos) };
    }
    for (const source of cited.values()) {
      yield { name: `${sourceName(source.fodderId, source.title)}.md`, text: [sourceNote(source)] };
    }
  },
};
