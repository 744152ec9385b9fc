// Arabic, Persian and Hebrew join small words to the next one, and keyboards differ on some letters.

const PREFIXES = ["و", "ف", "ب", "ل", "ك", "وب", "ول", "ו", "ב", "ל", "מ", "ש", "ה", "כ", "וב", "ול", "ומ", "של"];
const ARTICLE = "ال";

export function isAbjad(key: string): boolean {
  return /^[\u05d0-\u06ff]/.test(key);
}

/** The word as Arabic and Persian keyboards write it, with and without the marks that writers often leave out. */
export function abjadSpellings(key: string): string[] {
  const plain = key.replace(/[\u064b-\u0652\u0640\u0591-\u05c7]/g, "");
  const keyboards = [plain.replace(/ی/g, "ي").replace(/ک/g, "ك"), plain.replace(/[يى]/g, "ی").replace(/ك/g, "ک")];
  const alefs = keyboards.flatMap((word) => [..."اأإآ"].map((alef) => word.replace(/^[اأإآ]/, alef)));
  return [...new Set([key, plain, ...alefs])];
}

/** "For the bank" drops the article's first letter. */
function prefixed(prefix: string, key: string): string {
  return prefix.endsWith("ل") && key.startsWith(ARTICLE) ? prefix + key.slice(1) : prefix + key;
}

export function withPrefixes(key: string): string[] {
  const isHebrew = (word: string): boolean => word < "\u0600";
  return PREFIXES.filter((prefix) => isHebrew(prefix) === isHebrew(key)).map((prefix) => prefixed(prefix, key));
}

export function withoutPrefixes(key: string): string[] {
  return PREFIXES.flatMap((prefix) => {
    const rest = key.slice(prefix.length);
    return [rest, `ا${rest}`].filter((word) => word.length > 1 && prefixed(prefix, word) === key);
  });
}
