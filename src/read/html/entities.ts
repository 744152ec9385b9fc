import { decodeHTML, decodeHTMLAttribute } from "entities/decode";

/** Includes the next character, which decides the meaning of a name with no semicolon. */
const REFERENCE = /&#?[a-z\d]+[;=]?/gi;
const MAX_CACHE_ENTRIES = 1000;
const MAX_CACHED_LENGTH = 12;

/** Pages use the same few character references over and over, so each is decoded once. */
function memoizedDecoder(decode: (text: string) => string): (text: string) => string {
  const known = new Map<string, string>();
  const decodeOne = (reference: string): string => {
    let text = known.get(reference);
    if (text === undefined) {
      text = decode(reference);
      if (known.size >= MAX_CACHE_ENTRIES) known.clear();
      if (reference.length <= MAX_CACHED_LENGTH) known.set(reference, text);
    }
    return text;
  };
  return (text) => text.replace(REFERENCE, decodeOne);
}

export const decodeInText: (text: string) => string = memoizedDecoder(decodeHTML);
export const decodeInAttribute: (text: string) => string = memoizedDecoder(decodeHTMLAttribute);
