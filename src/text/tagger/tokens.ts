import type { Span } from "../span.ts";
import type { Vocabulary, WordType } from "./vocabulary.ts";

export interface Token extends Span {
  type: WordType;
  /** First in a sentence, line or quotation, where any word has a capital. */
  opens: boolean;
}

// The model was trained on these tokens, so a change here needs `npm run train:tagger`.
const SHORTENED =
  "Mr|Mrs|Ms|Messrs|Mme|Mlle|Dr|Prof|Rev|Hon|St|Mt|Capt|Col|Gen|Lt|Sgt|Gov|Sen|Rep|Jr|Sr|Inc|Ltd|Co|Corp|Bros";
const LETTER = String.raw`[\p{L}\p{N}\p{M}]`;
const TOKEN = new RegExp(
  [
    "[a-z]{1,40}(?=[ ,])",
    String.raw`(?:https?://|www\.)\S{1,2000}|[\w.+-]{1,64}@[\w.-]{1,255}`,
    String.raw`(?:\p{Lu}\.){1,8}|(?:${SHORTENED}|${SHORTENED.toUpperCase()})\.`,
    String.raw`(?:[OoDdLlM]['’](?=\p{Lu}))?${LETTER}{1,60}(?:['’]t\b)?|['’][sS]\b`,
    String.raw`[\n\r\t\f]\s*|--+|\S`,
  ].join("|"),
  "gu",
);
const BEFORE_CAPITAL = new Set('\n.!?:"“‘•*>|');
// A shorter line was ended by its writer, not wrapped.
const SHORTEST_WRAPPED_LINE = 50;
const LONGEST_WRAPPED_LINE = 100;

/** Splits a text into words and marks. A line break that ends a paragraph, cell or short line is the token "\n". */
export function tokenize(text: string, vocabulary: Vocabulary): Token[] {
  const tokens: Token[] = [];
  let lineStart = 0;
  let opens = true;
  for (const match of text.matchAll(TOKEN)) {
    const [start, end] = [match.index, match.index + match[0].length];
    let written = match[0];
    if (written.charCodeAt(0) < 14) {
      const length = start - lineStart;
      lineStart = end;
      if (length >= SHORTEST_WRAPPED_LINE && length <= LONGEST_WRAPPED_LINE && /^(?:\r?\n|\r) *$/.test(written))
        continue;
      written = "\n";
    }
    tokens.push({ start, end, type: vocabulary(written), opens });
    opens = BEFORE_CAPITAL.has(written) || (opens && (written === "_" || written === "("));
  }
  return tokens;
}
