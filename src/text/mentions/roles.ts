import type { Segments } from "../segment.ts";
import type { Span } from "../span.ts";
import { append } from "./name-index.ts";

export interface Mention extends Span {
  /** One id when resolved; several, sorted, when the words could mean any of them. */
  nodeIds: string[];
  /** Whether it is in doubt: several nodes fit, or the one that fits may be somebody else. */
  open: boolean;
}

/** A mention, and the number of its sentence. */
export interface Placed extends Mention {
  sentence: number;
}

interface Title {
  text: string;
  mentions: Mention[];
}

const MOST_SUBJECTS = 3;
const LONGEST_HEADING = 120;
const SHORTEST_PROSE = 80;
const FEWEST_PARAGRAPHS = 4;
const SHARE_OF_PARAGRAPHS = 0.3;
const LETTER_EDGE = 600;

const DEFINITION = /^[_*.]*(?:\s*[(（,]|\s+(?:is|was|are|were|ist|war|est|était|es|fue|è)\s|\s[—–]|[はは是])/u;
const SALUTATION =
  /(?:^|\n)[\s_*"“]*(?:(?:my )?(?:dear(?:est)?|liebe[r]?|sehr geehrter?|(?:mon |ma )?ch[eè]re?|querid[oa]|car[oa])|hi|hello|(?:letter )?to:?|from:?|by|author:)[\s_*]+$/i;
const CLOSING =
  /\b(?:yours|sincerely|faithfully|affectionate(?:ly)?|regards|servant|wishes|your (?:\w+ )?friend|love|thanks|best|grüßen?|grüssen?|cordialement)\b[^.!?]{0,60}[,.\n—-][\s_*]*$/i;
const LETTER_TITLE = /^\W*(?:an? )?(?:letters?|e-?mail|memo(?:randum)?|telegram|note)\b.*\b(?:to|from)\s/i;
const NAMELESS_SALUTATION = /\n[\s_*]*(?:my )?dear (?:sirs?|madam|friend|lord)[,:]/i;

export function resolved(mentions: Mention[]): string[] {
  return [...new Set(mentions.flatMap(({ nodeIds, open }) => (open ? [] : nodeIds)))].sort();
}

/** Whom a document is about: those in its title or heading, the one it opens by describing, any it keeps returning to. */
export function findSubjects(text: string, segments: Segments, mentions: Placed[], inTitle: Mention[]): string[] {
  const [first, second] = segments.sentences;
  const hasHeading = first && second && second.paragraph > 0 && isHeading(text, first);
  const inHeading = hasHeading ? mentions.filter(({ sentence }) => sentence === 0) : [];
  const headlined = [inTitle, inHeading].map(resolved).filter((nodeIds) => nodeIds.length <= MOST_SUBJECTS);
  const described = describedFirst(text, segments, mentions, hasHeading ? 1 : 0);
  return [...new Set([...headlined.flat(), ...described, ...recurring(segments, mentions)])].sort();
}

function isHeading(text: string, { start, end }: Span): boolean {
  const line = text.slice(start, end);
  return line.length <= LONGEST_HEADING && !/[.!?,:。]\W*$/u.test(line) && !/^(?:[-*•|]|to\b|from\b|by\b)/i.test(line);
}

function describedFirst(text: string, { sentences }: Segments, mentions: Placed[], at: number): string[] {
  const mention = mentions.find(({ sentence }) => sentence === at);
  if (!mention || !/^[\W_]*(?:the\s)?[\W_]*$/i.test(text.slice(sentences[at]?.start, mention.start))) return [];
  const next = sentences[at + 1];
  const takenUp = next && /^(?:He|She|His|Her|It|Its)\b/.test(text.slice(next.start, next.end));
  return takenUp || DEFINITION.test(text.slice(mention.end, mention.end + 12)) ? resolved([mention]) : [];
}

/** The nodes named in many paragraphs. Each is counted separately, so adding a node never changes another's count. */
function recurring({ paragraphs, sentences }: Segments, mentions: Placed[]): string[] {
  const isProse = paragraphs.map(({ start, end }) => end - start >= SHORTEST_PROSE);
  const naming = new Map<string, number[]>();
  for (const mention of mentions) {
    const paragraph = sentences[mention.sentence]?.paragraph ?? 0;
    if (isProse[paragraph]) for (const nodeId of resolved([mention])) append(naming, nodeId, paragraph);
  }
  const needed = Math.max(FEWEST_PARAGRAPHS, isProse.filter(Boolean).length * SHARE_OF_PARAGRAPHS);
  const often = [...naming].filter(([, places]) => places.length >= needed).sort((a, b) => b[1].length - a[1].length);
  return often.slice(0, MOST_SUBJECTS).map(([nodeId]) => nodeId);
}

function endsLine(text: string, { end }: Span): boolean {
  return /^[_*]*(?:[,:!—]|--|[\s._*]*(?:[\r\n<]|$))/.test(text.slice(end, end + 8));
}

/** No one recipient of a mailing is its "you". */
function isOneOfSeveral(text: string, { end }: Span): boolean {
  return /^ ?(?:<[^>\n]*>[;,]|;)[^\S\n]*\S/.test(text.slice(end, end + 120));
}

/** Whether a name is what a letter opens with: "Dear Keats,". */
export function isGreeted(text: string, mention: Span): boolean {
  const before = text.slice(Math.max(0, mention.start - 100), mention.start);
  return SALUTATION.test(before) && !/(?:from:?|by|author:)[\s_*]+$/i.test(before) && endsLine(text, mention);
}

/** Who says "I" and who is "you": the author, and whoever a letter is headed by, greets or is signed by. */
export function findVoices(text: string, mentions: Mention[], inAuthor: Mention[], title: Title): string[] {
  const top = text.slice(0, LETTER_EDGE);
  const firstLine = /^\s*.*/.exec(top)?.[0] ?? "";
  const headed = [
    ...(LETTER_TITLE.test(title.text) ? title.mentions : []),
    ...(firstLine.length <= LONGEST_HEADING && LETTER_TITLE.test(firstLine) && !/[.!?]\s*$/.test(firstLine)
      ? mentions.filter(({ end }) => end <= firstLine.length)
      : []),
  ];
  const before = ({ start }: Span): string => text.slice(Math.max(0, start - 100), start);
  // "Dear Sir" is whoever has a line of their own in the address above it.
  const salutation = top.search(NAMELESS_SALUTATION);
  const isAddressed = (m: Span): boolean => m.start < salutation && /(?:^|\n)[\s_*]*$/.test(before(m));
  const greeted = mentions.filter(
    (m) =>
      m.start < LETTER_EDGE &&
      (SALUTATION.test(before(m)) || isAddressed(m)) &&
      endsLine(text, m) &&
      !isOneOfSeveral(text, m),
  );
  const signed = mentions.filter((m) => {
    if (m.end < text.length - LETTER_EDGE || !endsLine(text, m)) return false;
    const isLastLine = /\n[\s_*—-]*$/.test(before(m)) && /^[\W_]*$/.test(text.slice(m.end));
    return CLOSING.test(before(m))
      ? /^[._*]*\s*(?:[\r\n]|$)/.test(text.slice(m.end))
      : isLastLine && greeted.length > 0;
  });
  return resolved([...inAuthor, ...headed, ...greeted, ...signed]);
}
