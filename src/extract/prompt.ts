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
  /** By the name under which the model knows each. */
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

/** Entities go by their real names, so that no label of ours can end up in a memo. Only namesakes carry their id. */
function labelled(nodes: Node[]): Map<string, Node> {
  const names = nodes.map((node) => foldName(node.name));
  const isShared = (at: number): boolean => names.some((name, other) => other !== at && name === names[at]);
  return new Map(nodes.map((node, at) => [isShared(at) ? `${node.name} [${node.nodeId}]` : node.name, node]));
}

export function promptFor(job: Extraction, sections: Section[]): Prompt {
  const documents = [...new Set(sections.map(({ fodderId }) => fodderId))].map((fodderId): PromptDocument => {
    const own = sections.filter((section) => section.fodderId === fodderId);
    const nodes = own.flatMap(({ nodeIds }) => nodeIds).flatMap((nodeId) => nodeById(job.board, nodeId) ?? []);
    const distinct = new Map(nodes.map((node) => [node.nodeId, node]));
    return { source: job.sources(fodderId), sections: own, entities: labelled([...distinct.values()]) };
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
    .map(({ start, end, nodeIds }) => ({ nodeIds, form: oneLine(fodder.text.slice(start, end)) }));
  const labels = new Map([...entities].map(([label, node]) => [node.nodeId, label]));
  const listed = [...entities].map(([label, { nodeId, name, meta }]) => {
    const own = mentions.filter(({ nodeIds, form }) => nodeIds.length === 1 && nodeIds[0] === nodeId && form !== name);
    const forms = [...new Set(own.map(({ form }) => JSON.stringify(form)))].slice(0, FORMS_LISTED);
    const notes = [
      ...[meta.kind, meta.description].map((fact) => typeof fact === "string" && oneLine(fact, 100)),
      forms.length > 0 && `here also ${forms.join(", ")}`,
      found.subjects.includes(nodeId) && "the document's subject",
      found.voices.includes(nodeId) && "its author or addressee",
    ].filter(Boolean);
    return `- ${label}${notes.length > 0 ? ` (${notes.join("; ")})` : ""}`;
  });
  const open = mentions.flatMap(({ nodeIds, form }) => {
    const choices = nodeIds.flatMap((nodeId) => labels.get(nodeId) ?? []);
    return nodeIds.length > 1 && choices.length > 0
      ? `Open: ${JSON.stringify(form)} may be ${choices.join(" or ")}, or someone else.`
      : [];
  });
  return ["Entities:", ...listed, ...new Set(open)];
}

/** Every piece of outside text is squeezed onto one line behind our own mark, so it cannot pose as our part of the prompt. */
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
    lines.push(`[${at + 1}] ${oneLine(text.slice(sentence.start, sentence.end))}`);
  });
  return lines.join("\n").trim();
}

export function requestFor(job: Extraction, prompt: Prompt): ModelRequest {
  return { ...job.instructions, user: renderPrompt(prompt), maxTokens: job.maxTokens };
}
