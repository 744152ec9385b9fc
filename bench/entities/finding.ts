// Precision and recall of exact spans of one kind.
import type { Span } from "../../src/text/span.ts";
import type { LabelledText } from "./sets.ts";

export type KindedSpan = Span & { kind?: string };

// The sets differ on whether these belong to a name, so both sides lose them.
const TITLES =
  "the mr mrs ms miss dr sir lord lady captain president king queen prince professor general colonel aunt uncle";
const BEFORE = new RegExp(String.raw`^(?:[^\p{L}\d]+|(?:${TITLES.replaceAll(" ", "|")})\.?\s+)+(?=.*\p{L})`, "iu");
const AFTER = /(?:['’]s|[^\p{L}\d])+$/u;

export function spansOf(text: string, names: KindedSpan[], kind: string): Set<string> {
  const bare = ({ start, end }: Span): string => {
    const written = text.slice(start, end);
    return `${start + (BEFORE.exec(written)?.[0].length ?? 0)}-${end - (AFTER.exec(written)?.[0].length ?? 0)}`;
  };
  return new Set(names.filter((name) => name.kind === kind).map(bare));
}

export function scoreFinding(
  texts: LabelledText[],
  kind: string,
  found: Map<LabelledText, KindedSpan[]>,
): { precision: number; recall: number; f1: number } {
  let [given, labelled, right] = [0, 0, 0];
  for (const each of texts) {
    const [truth, guesses] = [spansOf(each.text, each.names, kind), spansOf(each.text, found.get(each) ?? [], kind)];
    given += guesses.size;
    labelled += truth.size;
    right += [...guesses].filter((span) => truth.has(span)).length;
  }
  return { precision: right / given, recall: right / labelled, f1: (2 * right) / (given + labelled) };
}
