import { decodeHTML } from "entities";
import { cleanLine } from "./clean.ts";
import type { Block, Document } from "./document.ts";

interface Line {
  time: string;
  text: string;
  /** Set where a turn begins: the speaker's name, or "" if the file does not give it. */
  speaker?: string;
}

const TIMING = /^\s*(?:(\d{1,3}):)?(\d\d?):(\d\d)(?:[.,]\d{1,3})?\s*-->/;
const VOICE = /<v(?:\.[\w.-]{1,40})? ([^<>]{1,100})>/;
const MARKUP = /<\/?[a-z\d][^<>]{0,200}>|\{\\[^{}]{0,200}\}/gi;
const NEW_TURN = /^(?:[-–] ?(?=\D)|>> ?)/;
const NAMED_TURN = /^(\p{Lu}[\p{L}.'’-]{0,30}(?: \p{Lu}[\p{L}.'’-]{0,30}){0,3}): /u;
const SENTENCE_END = /[.!?。！？]["'”’)\]]*$/;
const PARAGRAPH_CHARS = 600;

function linesOf(source: string): Line[] {
  const lines: Line[] = [];
  const written = source.split(/\r{0,2}\n|\r/);
  let [time, cueStart] = ["", 0];
  for (const [at, line] of written.entries()) {
    const timing = TIMING.exec(line);
    if (timing) {
      time = [timing[1] ?? "0", timing[2], timing[3]].map((part = "") => part.padStart(2, "0")).join(":");
      cueStart = lines.length;
      continue;
    }
    // Notes, styles and a cue's number stand between cues.
    const isNumber = /^\s*\d+\s*$/.test(line) && TIMING.test(written[at + 1] || (written[at + 2] ?? ""));
    if (isNumber || (!line.trim() && lines.length > cueStart) || /^(?:NOTE|STYLE)\b/.test(line)) time = "";
    const plain = time && cleanLine(decodeHTML(line.replace(MARKUP, "")));
    if (!plain || (TIMING.test(written[at + 1] ?? "") && !written[at - 1]?.trim())) continue;
    const voice = VOICE.exec(line)?.[1];
    const said = plain.replace(NEW_TURN, "");
    const named = voice ? null : NAMED_TURN.exec(said);
    const text = said.slice(named?.[0].length ?? 0);
    const speaker = voice ? cleanLine(decodeHTML(voice)) : (named?.[1] ?? (said === plain ? undefined : ""));
    // Automatic captions show each line again above the next.
    const isRepeat = speaker === undefined && text === lines.at(-1)?.text;
    if (text && !isRepeat) lines.push({ time, text, speaker });
  }
  return lines;
}

/** Reads SubRip or WebVTT as paragraphs of whole sentences. The times become marks. */
export function readSubtitles(source: string): Document {
  const blocks: Required<Pick<Block, "kind" | "text" | "marks" | "speaker">>[] = [];
  let [name, time, before] = ["", "", ""];
  for (const line of linesOf(source)) {
    const isTurn = line.speaker !== undefined && (line.speaker === "" || line.speaker !== name);
    name = line.speaker ?? name;
    let block = blocks.at(-1);
    const longest = SENTENCE_END.test(before.slice(-6)) ? PARAGRAPH_CHARS : 4 * PARAGRAPH_CHARS;
    if (!block || isTurn || block.text.length > longest) {
      block = { kind: "paragraph", text: "", marks: [], speaker: { name } };
      blocks.push(block);
    } else block.text += " ";
    if (line.time !== time) block.marks.push({ start: block.text.length, unit: "time", label: line.time });
    block.text += name && !block.text ? `${name}: ${line.text}` : line.text;
    [time, before] = [line.time, line.text];
  }
  return { blocks };
}
