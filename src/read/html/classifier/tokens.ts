/** Words and names are known to the model only by a hash this many bits wide. */
export const TOKEN_SPACE = 1 << 20;
export const HASH_SEED = 0x811c9dc5 | 0;

/** Cached because V8 has many string representations, and would look the method up for every character. */
const { charCodeAt } = String.prototype;
const WORDS_KEPT = 40;
const NAME_TOKENS_KEPT = 16;

export interface TextShape {
  /** In scripts without spaces, two characters count as a word. */
  words: number;
  capitalized: number;
  upperCase: number;
  digits: number;
  commas: number;
  stops: number;
  symbols: number;
  /** The first words. */
  tokens: number[];
}

export function mix(hash: number, value: number): number {
  return Math.imul(hash ^ value, 0x01000193);
}

function tokenOf(hash: number): number {
  return (hash ^ (hash >>> 20)) & (TOKEN_SPACE - 1);
}

const isDigit = (code: number): boolean => code >= 48 && code <= 57;
const isUpper = (code: number): boolean =>
  (code >= 65 && code <= 90) || (code >= 0xc0 && code <= 0xde) || (code >= 0x410 && code <= 0x42f);
const isLower = (code: number): boolean => (code >= 97 && code <= 122) || (code > 0xde && code < 0x2000);
const isIdeograph = (code: number): boolean => code >= 0x3040 && code < 0xd800;

export function shapeOf(text: string): TextShape {
  const shape: TextShape = {
    words: 0,
    capitalized: 0,
    upperCase: 0,
    digits: 0,
    commas: 0,
    stops: 0,
    symbols: 0,
    tokens: [],
  };
  let hash = HASH_SEED;
  const { length } = text;
  for (let index = 0; index <= length; index++) {
    const code = index < length ? charCodeAt.call(text, index) : 32;
    if (isLower(code)) hash = mix(hash, code);
    else if (isUpper(code)) {
      shape.upperCase++;
      if (hash === HASH_SEED) shape.capitalized++;
      hash = mix(hash, code + 32);
    } else if (isDigit(code)) {
      shape.digits++;
      hash = mix(hash, 48);
    } else {
      if (hash !== HASH_SEED && shape.words++ < WORDS_KEPT) shape.tokens.push(tokenOf(hash));
      hash = HASH_SEED;
      if (code !== 32) countMark(shape, code);
    }
  }
  return shape;
}

/** How a block begins says more than the same words elsewhere: "Read more:", "Photo by". */
export function addOpeningTokens(tokens: number[]): void {
  const opening = mix(mix(HASH_SEED, 94), tokens.at(0) ?? 0);
  tokens.push(tokenOf(opening), tokenOf(mix(opening, tokens.at(1) ?? 0)));
}

/** A hash of the first characters. */
export function hashOfStart(text: string, length: number): number {
  let hash = HASH_SEED;
  const end = Math.min(length, text.length);
  for (let index = 0; index < end; index++) hash = mix(hash, charCodeAt.call(text, index));
  return hash;
}

function countMark(shape: TextShape, code: number): void {
  if (code === 44 || code === 0xff0c || code === 0x3001) shape.commas++;
  else if (code === 46 || code === 33 || code === 63 || code === 0x3002) shape.stops++;
  else if (isIdeograph(code)) shape.words += 0.5;
  else {
    shape.symbols++;
    if (shape.words < WORDS_KEPT && shape.symbols < 8) shape.tokens.push(tokenOf(mix(HASH_SEED, code)));
  }
}

/** The words of "post-body entryContent", and each pair of neighbours within one name. */
export function nameTokens(names: string): number[] {
  const tokens: number[] = [];
  let hash = HASH_SEED;
  let previous = 0;
  let wasLower = false;
  const { length } = names;
  for (let index = 0; index <= length && tokens.length < NAME_TOKENS_KEPT; index++) {
    const code = index < length ? charCodeAt.call(names, index) : 32;
    const lower = code >= 97 && code <= 122;
    const upper = code >= 65 && code <= 90;
    if (!lower && (!upper || wasLower) && hash !== HASH_SEED) {
      tokens.push(tokenOf(hash));
      if (previous) tokens.push(tokenOf(mix(mix(previous, 45), hash)));
      previous = hash;
      hash = HASH_SEED;
    }
    if (lower || upper) hash = mix(hash, code | 32);
    else if (code === 32) previous = 0;
    wasLower = lower;
  }
  return tokens;
}
