import { type Segments, segment } from "../segment.ts";
import type { Speaker } from "../structure.ts";
import { findHonoured } from "./honorifics.ts";
import { checkLifeDates } from "./life-dates.ts";
import { append, type Bearer, type NameIndex } from "./name-index.ts";
import { findNicknames } from "./nicknames.ts";
import { type NameInText, readPersonalNames } from "./personal-names.ts";
import { findSubjects, findVoices, type Mention, type Placed, resolved } from "./roles.ts";
import { type NameMatch, type Scan, scanText } from "./scan.ts";
import { findShortForms } from "./short-forms.ts";
import { resolveSurname } from "./surnames.ts";
import { findTurns, type Turn } from "./turns.ts";
import { checkWholeNames } from "./whole-names.ts";
import { readWordForms } from "./word-forms.ts";
import { findWrittenNames, type WrittenMatch } from "./written-names.ts";

export interface About {
  title?: string;
  author?: string;
  speakers?: Speaker[];
  /** The year of publication. */
  published?: number;
  /** In this source, a name that fits the first node means the second. */
  meant?: ReadonlyMap<string, string>;
}

export interface TextMentions {
  /** In order, never overlapping. */
  mentions: Mention[];
  /** The nodes that the document is about. They count as present where it says only "he", "she" or "it". */
  subjects: string[];
  /** The author and, in a letter, the addressee and signer. They count as present where it says "I" or "you". */
  voices: string[];
  /** The stretches that have voices of their own in place of those. In order, never overlapping. */
  turns: Turn[];
}

export interface Analysis {
  segments: Segments;
  found: TextMentions;
  mentions: Placed[];
  /** Names judged to be somebody else's, each with the nodes that share its surname. */
  namesakes: Placed[];
}

export function analyse(text: string, index: NameIndex, about: About): Analysis {
  const { title = "", author = "", speakers = [], published, meant } = about;
  const segments = segment(text);
  // The title, author and speakers are read as sentences ahead of the text, so that they introduce names too.
  const labels = [title, author, ...new Set(speakers.map(({ name }) => name))];
  let head = "";
  const labelSentences = labels.map((label, at) => {
    const start = head.length;
    head += `${label}\n\n`;
    return { start, end: start + label.length, paragraph: at - labels.length };
  });
  const scan = scanText(head + text, [
    ...labelSentences,
    ...segments.sentences.map((s) => ({ ...s, start: s.start + head.length, end: s.end + head.length })),
  ]);
  readWordForms(scan, index);
  const place = ({ from, to, doubted = false }: NameMatch, fitting: string[]): Placed => {
    const nodeIds = [...new Set(fitting.map((nodeId) => meant?.get(nodeId) ?? nodeId))].sort();
    return {
      start: (scan.tokens[from]?.start ?? 0) - head.length,
      end: (scan.tokens[to]?.end ?? 0) - head.length,
      nodeIds,
      open: doubted || nodeIds.length > 1,
      sentence: (scan.tokens[from]?.sentence ?? 0) - labels.length,
    };
  };
  const matches = checkLifeDates(scan, index, findMatches(scan, index), published);
  const all = matches.filter((match) => match.nodeIds.length > 0).map((match) => place(match, match.nodeIds));
  const inLabels = labels.map((): Placed[] => []);
  for (const placed of all) inLabels[placed.sentence + labels.length]?.push(placed);
  const [inTitle = [], inAuthor = [], ...inSpeakers] = inLabels;
  const nodesOfSpeaker = new Map(inSpeakers.map((named, at) => [labels[at + 2], resolved(named.slice(0, 1))]));
  const mentions = all.filter(({ sentence }) => sentence >= 0);
  const namesakes = matches.flatMap((match) => (match.namesakeOf?.length ? [place(match, match.namesakeOf)] : []));
  // A life of "Mrs. Shelley" is not about her husband, however often it names him.
  const relatives = namesakes.flatMap(({ sentence, nodeIds }) => (sentence === -labels.length ? nodeIds : []));
  const isSubject = (nodeId: string): boolean => !relatives.includes(nodeId) || resolved(inTitle).includes(nodeId);
  const found = {
    mentions: mentions.map(({ start, end, nodeIds, open }) => ({ start, end, nodeIds, open })),
    subjects: findSubjects(text, segments, mentions, inTitle).filter(isSubject),
    voices: findVoices(text, mentions, inAuthor, { text: title, mentions: inTitle }),
    turns: findTurns(text, speakers, mentions, (name) => nodesOfSpeaker.get(name) ?? []),
  };
  return { segments, found, mentions, namesakes: namesakes.filter(({ sentence }) => sentence >= 0) };
}

function findMatches(scan: Scan, index: NameIndex): NameMatch[] {
  const written = longestFirst(scan, findWrittenNames(scan, index));
  const writtenAt = new Map<number, WrittenMatch>();
  for (const match of written) for (let at = match.from; at <= match.to; at++) writtenAt.set(at, match);
  const occurrences = longestFirst(
    scan,
    readPersonalNames(scan, index).filter(
      (occurrence) => !isInsideLongerName(occurrence, writtenAt.get(occurrence.to)),
    ),
  );
  const seen = new Map<string, Bearer[]>();
  for (const nodeId of new Set(written.flatMap((match) => match.nodeIds))) {
    for (const bearer of index.nodes.get(nodeId)?.bearers ?? []) append(seen, bearer.family, bearer);
  }
  const bySurname = new Map<string, NameInText[]>();
  for (const occurrence of occurrences) append(bySurname, occurrence.family, occurrence);
  const personal = [...bySurname].flatMap(([surname, uses]) => {
    const family = index.families.get(surname);
    return family ? resolveSurname(scan, index, family, uses, seen.get(surname) ?? []) : [];
  });
  for (const match of personal) {
    // "Washington" may be the city as well as the man.
    const same = writtenAt.get(match.to);
    if (same?.from === match.from && same.from === same.to) same.nodeIds.push(...match.nodeIds);
  }
  const matches = checkWholeNames(scan, index, longestFirst<NameMatch>(scan, [...written, ...personal]));
  const named = [...matches, ...findNicknames(scan, index, matches)];
  const short = [...findShortForms(scan, index, named), ...findHonoured(scan, index, matches)];
  return [...named, ...checkWholeNames(scan, index, short, named)].sort((a, b) => a.from - b.from);
}

/** A surname inside a longer known name, such as "Shelley Society" or "New York", does not count as a mention. */
function isInsideLongerName(occurrence: NameInText, match: WrittenMatch | undefined): boolean {
  return (
    match !== undefined &&
    (match.to > occurrence.to || (match.from < match.to && (!match.personal || match.from < occurrence.from)))
  );
}

/** Drops every span that overlaps a longer one, or an equal one listed before it. The rest come in text order. */
function longestFirst<Item extends { from: number; to: number }>(scan: Scan, items: Item[]): Item[] {
  const taken = new Uint8Array(scan.tokens.length);
  return items
    .toSorted((a, b) => b.to - b.from - (a.to - a.from))
    .filter(({ from, to }) => !taken.subarray(from, to + 1).includes(1) && taken.fill(1, from, to + 1))
    .sort((a, b) => a.from - b.from);
}
