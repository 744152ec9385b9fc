import { decodeHTML, decodeHTMLAttribute } from "entities/decode";

/** With the character after it, on which the meaning of a name with no semicolon depends. */
const REFERENCE = /&#?[a-z\d]+[;=]?/gi;
const MOST_REMEMBERED = 1000;
const LONGEST_REMEMBERED = 12;

/** Pages use the same few character references over and over, so each is decoded once. */
function remembering(decode: (text: string) => string): (text: string) => string {
  const known = new Map<string, string>();
  const decodeOne = (reference: string): string => {
    let text = known.get(reference);
    if (text === undefined) {
      text = decode(reference);
      if (known.size >= MOST_REMEMBERED) known.clear();
      if (reference.length <= LONGEST_REMEMBERED) known.set(reference, text);
    }
    return text;
  };
  return (text) => text.replace(REFERENCE, decodeOne);
}

export const decodeInText: (text: string) => string = remembering(decodeHTML);
export const decodeInAttribute: (text: string) => string = remembering(decodeHTMLAttribute);
