import { Tokenizer } from "htmlparser2";
import { Attributes, fieldFor, NO_ATTRIBUTES } from "../../src/read/html/attributes.ts";
import type { TagSink } from "../../src/read/html/scan.ts";

/** What the reader's scanner does, done by htmlparser2's tokenizer: the baseline for its speed and its results. */
export function scanWithLibrary(source: string, sink: TagSink): void {
  let tag = "";
  let attributes = NO_ATTRIBUTES;
  let name: keyof Attributes | undefined;
  let value = "";
  const lowerCase = (start: number, end: number): string => source.slice(start, end).toLowerCase();
  const ignore = (): void => {};
  const tokenizer = new Tokenizer(
    {},
    {
      onopentagname(start, end): void {
        tag = lowerCase(start, end);
        attributes = NO_ATTRIBUTES;
      },
      onattribname(start, end): void {
        name = fieldFor(lowerCase(start, end));
        value = "";
      },
      onattribdata(start, end): void {
        if (name) value += source.slice(start, end);
      },
      onattribentity(code): void {
        if (name) value += String.fromCodePoint(code);
      },
      onattribend(): void {
        if (!name) return;
        if (attributes === NO_ATTRIBUTES) attributes = new Attributes();
        attributes[name] ??= value;
      },
      onopentagend: () => sink.startTag(tag, attributes, false),
      onselfclosingtag: () => sink.startTag(tag, attributes, true),
      onclosetag: (start, end) => sink.endTag(lowerCase(start, end)),
      ontext: (start, end) => sink.text(source.slice(start, end)),
      ontextentity: (code) => sink.text(String.fromCodePoint(code)),
      oncdata: ignore,
      oncomment: ignore,
      ondeclaration: ignore,
      onprocessinginstruction: ignore,
      onend: ignore,
    },
  );
  tokenizer.write(source);
  tokenizer.end();
}

const SKIPPED = /^(?:script|style|iframe|noembed|noframes)$/;

/** The tags and text that a scanner finds, in a form that can be compared. */
export function eventsOf(scan: (sink: TagSink) => void): string[] {
  const events: string[] = [];
  let text = "";
  let isSkipped = false;
  const add = (event: string): void => {
    if (text) events.push(`text ${text}`);
    events.push(event);
    isSkipped = false;
    text = "";
  };
  scan({
    startTag(name, attributes): boolean {
      add(`start ${name} ${JSON.stringify(attributes)}`);
      isSkipped = SKIPPED.test(name) && attributes.type !== "application/ld+json";
      return true;
    },
    endTag: (name) => add(`end ${name}`),
    text(part): void {
      if (!isSkipped) text += part;
    },
  });
  add("done");
  return events;
}
