import { createRequire } from "node:module";
import type { DecodedText } from "./decode.ts";

// Loaded on first use, and synchronously: most input is UTF-8 and needs neither.
// iconv-lite does the decoding because some Node versions' TextDecoder reads windows-1252 as ISO-8859-1.
const require = createRequire(import.meta.url);
const iconv = (): typeof import("iconv-lite") => require("iconv-lite");
const chardet = (): typeof import("chardet") => require("chardet");

const WESTERN = "windows-1252";
const HALF_WIDTH_KANA = /[\uff61-\uff9f]/;
const SAMPLE_BYTES = 16_384;
/** What browsers use in place of these names: the same code page, with its gaps filled. */
const SUPERSETS: [RegExp, string][] = [
  [/^(iso[-_]?8859[-_]?1|latin-?1|(us-)?ascii|cp1252)$/, WESTERN],
  [/^iso[-_]?8859[-_]?9$/, "windows-1254"],
  [/^(gb2312|gbk)$/, "gb18030"],
];
const UTF8_SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;
const UTF8_OR_HIGH_BYTE = new RegExp(`(${UTF8_SEQUENCE.source})|[\\x80-\\xff]`, "g");
/** Signs of a wrong code page: controls, box drawing, and symbols or capitals inside words. */
const ODDITY = new RegExp(
  [
    "[\\x80-\\x9f\\ufffd\\u2500-\\u259f¤¦¨¯¸ƒˆ˜ˇ˘˙˛˝]",
    "(?<=\\p{L})(?![\\0-\\x7f’‘´·–—…\\xa0\\xad“”«»])\\P{L}(?=\\p{L})",
    "(?<=\\p{L})[³¹±¶¼¾‡‰‚ˆ¥£¢¬÷×]",
    "[³¹¶£‡‰÷](?=\\p{L})",
    "(?<=\\p{Ll})(?![A-Z])\\p{Lu}",
    "(?<=\\p{L})(?![A-Z])\\p{Lu}(?=\\p{Ll})",
    "(?<=(?<!\\p{L}))(?![A-Z])\\p{Lu}(?=\\p{Lu}\\p{Ll})",
    "(?<=[a-z])[\\u0370-\\u06ff]|[\\u0370-\\u06ff](?=[a-z])",
    "(?<=[À-ž]{3})[À-ž]",
  ].join("|"),
  "gu",
);

export function decodeUtf32(body: Buffer, encoding: string): string {
  return iconv().decode(body, encoding);
}

/** Reads bytes that are not valid UTF-8. */
export function decodeLegacy(body: Buffer, charset: string | undefined): DecodedText {
  const sample = accentedParts(body);
  const declared = charset && !charset.startsWith("utf") ? knownName(charset) : undefined;
  if (isMostlyUtf8(sample)) return { text: decodeMixed(body), encoding: "utf-8", guessed: false };
  const encoding = likeliest(sample, declared);
  return { text: iconv().decode(body, encoding), encoding, guessed: encoding !== declared };
}

function knownName(label: string): string | undefined {
  const name = SUPERSETS.find(([pattern]) => pattern.test(label))?.[1] ?? label;
  return !/^(base64|hex|binary|ucs|unicode|cesu)/.test(name) && iconv().encodingExists(name) ? name : undefined;
}

/** The text around bytes above 127. Markup and plain English would mislead the charset detector. */
function accentedParts(body: Buffer): Buffer {
  const parts: Buffer[] = [];
  let size = 0;
  let taken = 0;
  for (let index = nextAccent(body, 0); index < body.length && size < SAMPLE_BYTES; index = nextAccent(body, index)) {
    const start = Math.max(taken, index - 24);
    for (let last = index; index < body.length && index - last < 24 && index - start < SAMPLE_BYTES; index++) {
      if ((body[index] ?? 0) >= 128) last = index;
    }
    parts.push(body.subarray(start, index));
    size += index - start;
    taken = index;
  }
  return Buffer.concat(parts);
}

function nextAccent(body: Buffer, from: number): number {
  const { length } = body;
  let index = from;
  while (index < length && (body[index] as number) < 128) index++;
  return index;
}

function isMostlyUtf8(sample: Buffer): boolean {
  const raw = sample.toString("latin1");
  const sequences = raw.match(UTF8_SEQUENCE)?.length ?? 0;
  const invalidBytes = raw.replace(UTF8_SEQUENCE, "").match(/[\x80-\xff]/g)?.length ?? 0;
  return sequences >= invalidBytes * 2;
}

/** Decodes UTF-8 that also holds a few windows-1252 bytes. */
function decodeMixed(body: Buffer): string {
  const western = iconv().decode(Buffer.from(Array.from({ length: 256 }, (_, byte) => byte)), WESTERN);
  return body
    .toString("latin1")
    .replace(UTF8_OR_HIGH_BYTE, (found, sequence?: string) =>
      sequence ? Buffer.from(sequence, "latin1").toString("utf8") : western.charAt(found.charCodeAt(0)),
    );
}

/** Picks the first candidate encoding, unless a later one gives far fewer odd characters. */
function likeliest(sample: Buffer, declared: string | undefined): string {
  const oddities = (encoding: string): number => iconv().decode(sample, encoding).match(ODDITY)?.length ?? 0;
  const accented = sample.reduce((count, byte) => count + (byte >> 7), 0);
  if (declared && oddities(declared) <= Math.max(2, accented / 10)) return declared;
  const detected = chardet()
    .analyse(sample)
    .filter(({ name, confidence }) => confidence > 10 && !name.startsWith("UTF"))
    .flatMap(({ name, confidence }) => {
      const encoding = knownName(name.toLowerCase());
      return encoding ? [{ encoding, confidence }] : [];
    });
  const multibyte = /^(shift_jis|euc|gb|big5)/;
  const [top] = detected;
  // On less than a few lines of text, the detector is less reliable than assuming windows-1252.
  const trusted = top && accented >= 30 && top.confidence >= 30 ? [top.encoding] : [];
  const plausible = detected
    .map(({ encoding }) => encoding)
    .filter((name) => !multibyte.test(name) || accented > sample.length / 4);
  const candidates = [
    ...(declared ? [declared] : []),
    ...trusted,
    WESTERN,
    "windows-1250",
    ...plausible.slice(0, 3),
    "windows-1251",
    // The detector needs kana to know it, and a list of names has none.
    ...(accented > sample.length / 4 && !HALF_WIDTH_KANA.test(iconv().decode(sample, "shift_jis"))
      ? ["shift_jis"]
      : []),
    "macintosh",
    "cp850",
  ];
  let best = { encoding: WESTERN, count: Number.POSITIVE_INFINITY };
  for (const encoding of new Set(candidates)) {
    const count = oddities(encoding);
    if (count < best.count / 2) best = { encoding, count };
  }
  return best.encoding;
}
