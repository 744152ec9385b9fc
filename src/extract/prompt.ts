import type { Section } from "../board/extraction/pending.ts";
import { nodeById } from "../board/node-list.ts";
import type { Node } from "../board/records.ts";
import type { ModelRequest } from "../models/model.ts";
import { foldName } from "../text/fold.ts";
import { oneLine } from "../text/printable.ts";
import type { Span } from "../text/span.ts";
import type { Extraction } from "./extraction.ts";
import { type Source, startingIn } from "./sources.ts";

const FORMS_LISTED = 4;

export interface PromptDocument {
  /** Absent if the source has been removed since the sections were chosen. */
  source?: Source;
  sections: Section[];
  /** Keyed by the label shown to the model. */
  entities: Map<string, Node>;
}

export interface NumberedSentence extends Span {
  document: PromptDocument;
  section: Section;
}

/** What a request shows, and how to read the numbers and names in its reply. */
export interface Prompt {
  documents: PromptDocument[];
  /** Sentence N is at N - 1. */
  sentences: NumberedSentence[];
}

/** Labels entities by their real names, so that no invented label leaks into a memo. Namesakes also get their id. */
function labelled(nodes: Node[]): Map<string, Node> {
  const names = nodes.map((node) => foldName(node.name));
  const isShared = (at: number): boolean => names.some((name, other) => other !== at && name === names[at]);
  return new Map(nodes.map((node, at) => [isShared(at) ? `${node.name} [${node.nodeId}]` : node.name, node]));
}

export function promptFor(extraction: Extraction, sections: Section[]): Prompt {
  const documents = [...new Set(sections.map(({ fodderId }) => fodderId))].map((fodderId): PromptDocument => {
    const own = sections.filter((section) => section.fodderId === fodderId);
    const nodes = own.flatMap(({ nodeIds }) => nodeIds).flatMap((nodeId) => nodeById(extraction.board, nodeId) ?? []);
    const distinct = new Map(nodes.map((node) => [node.nodeId, node]));
    return { source: extraction.sources(fodderId), sections: own, entities: labelled([...distinct.values()]) };
  });
  const sentences = documents.flatMap((document) =>
    document.sections.flatMap((section) =>
      section.sentences.map(({ start, end }) => ({ start, end, document, section })),
    ),
  );
  return { documents, sentences };
}

function entityLines({ sections, entities }: PromptDocument, { found, fodder }: Source): string[] {
  const mentions = sections
    .flatMap((section) => startingIn(found.mentions, section))
    .map(({ start, end, nodeIds, open }) => ({ nodeIds, open, form: oneLine(fodder.text.slice(start, end)) }));
  const labels = new Map([...entities].map(([label, node]) => [node.nodeId, label]));
  const listed = [...entities].map(([label, { nodeId, name, meta }]) => {
    const own = mentions.filter(({ nodeIds, open, form }) => !open && nodeIds[0] === nodeId && form !== name);
    const forms = [...new Set(own.map(({ form }) => JSON.stringify(form)))].slice(0, FORMS_LISTED);
    const notes = [
      ...[meta.kind, meta.description].map((fact) => typeof fact === "string" && oneLine(fact, 100)),
      forms.length > 0 && `here also ${forms.join(", ")}`,
      found.subjects.includes(nodeId) && "the document's subject",
      found.voices.includes(nodeId) && "its author or addressee",
    ].filter(Boolean);
    return `- ${label}${notes.length > 0 ? ` (${notes.join("; ")})` : ""}`;
  });
  const ambiguous = mentions.flatMap(({ nodeIds, open, form }) => {
    const choices = nodeIds.flatMap((nodeId) => labels.get(nodeId) ?? []);
    return open && choices.length > 0
      ? `Open: ${JSON.stringify(form)} may be ${choices.join(" or ")}, or someone else.`
      : [];
  });
  return [listed.length > 0 ? "Entities:" : "Entities: none listed.", ...listed, ...new Set(ambiguous)];
}

/** Rewrites footnote marks and other numbers in square brackets, which a model would take for ours. */
export function withoutNumberMarks(text: string): string {
  return text.replace(/\[ ?(\d+(?:[,–-] ?\d+)*) ?\]/g, (_mark, numbers: string) => {
    return /^\d{4}/.test(numbers) ? `(${numbers})` : `{note ${numbers}}`;
  });
}

function speakerLine({ speakers }: Source, { start }: Span): string | undefined {
  const speaker = speakers.find((turn) => turn.start <= start && start < turn.end);
  return speaker && `Speaker: ${oneLine(speaker.name, 100) || "unknown"}`;
}

/** Source text is put on one line after a prefix of ours, so that it cannot imitate the prompt's own structure. */
function renderPrompt({ documents, sentences }: Prompt): string {
  const lines: string[] = [];
  sentences.forEach((sentence, at) => {
    const { document } = sentence;
    if (!document.source) return;
    const { title, author, publishedAt, text } = document.source.fodder;
    const previous = sentences[at - 1];
    if (previous?.document === document) {
      const between = text.slice(previous.end, sentence.start);
      if (/\S/.test(between)) lines.push("", "(…)", "");
      else if (/\n\s*\n/.test(between)) lines.push("");
    } else {
      const { subjects, voices } = document.source.found;
      // A subject or author who is not listed is private.
      const isListed = (nodeId: string): boolean => document.sections.some(({ nodeIds }) => nodeIds.includes(nodeId));
      const heading = subjects.every(isListed) ? oneLine(title, 200) : "";
      lines.push("", `# Document ${documents.indexOf(document) + 1}: ${heading}`.trim());
      if (author && voices.every(isListed)) lines.push(`Author: ${oneLine(author, 100)}`);
      if (publishedAt) lines.push(`Published: ${oneLine(publishedAt, 10)}`);
      lines.push(...entityLines(document, document.source), "");
    }
    const speaker = speakerLine(document.source, sentence);
    if (speaker !== (previous?.document === document ? speakerLine(document.source, previous) : undefined)) {
      lines.push(speaker ?? "Speaker: the document's author");
    }
    lines.push(`[${at + 1}] ${withoutNumberMarks(oneLine(text.slice(sentence.start, sentence.end)))}`);
  });
  return lines.join("\n").trim();
}

export function requestFor(extraction: Extraction, prompt: Prompt): ModelRequest {
  return { ...extraction.instructions, user: renderPrompt(prompt), maxTokens: extraction.maxTokens };
}
