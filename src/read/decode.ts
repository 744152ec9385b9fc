import { isUtf8 } from "node:buffer";
import { decodeLegacy, decodeUtf32 } from "./code-pages.ts";

export interface DecodedText {
  text: string;
  /** A lower-case name, such as "utf-8" or "windows-1252". */
  encoding: string;
  /** True when the legacy code page was detected rather than declared. */
  guessed: boolean;
}

const BYTE_ORDER_MARKS: [encoding: string, mark: number[]][] = [
  ["utf-32le", [0xff, 0xfe, 0, 0]],
  ["utf-32be", [0, 0, 0xfe, 0xff]],
  ["utf-8", [0xef, 0xbb, 0xbf]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
];

/**
 * The one place where bytes become a string. The bytes outrank `charset`, which is often wrong:
 * first a byte-order mark, then the look of UTF-16, then valid UTF-8, then `charset`, then a guess.
 */
export function decodeText(bytes: Uint8Array, options: { charset?: string } = {}): DecodedText {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, index) => buffer[index] === byte));
  const body = buffer.subarray(marked?.[1].length ?? 0);
  const charset = options.charset?.trim().toLowerCase();
  const wide = marked && marked[0] !== "utf-8" ? marked[0] : unmarkedUtf16(body, charset);
  if (wide) return { text: withoutMarks(decodeWide(body, wide)), encoding: wide, guessed: false };
  if (charset === "iso-2022-jp" && body.includes(0x1b)) {
    return { text: new TextDecoder(charset).decode(body), encoding: charset, guessed: false };
  }
  if (isUtf8(body)) return { text: withoutMarks(body.toString("utf8")), encoding: "utf-8", guessed: false };
  return decodeLegacy(body, charset);
}

/** The bytes themselves, if `decodeText` would do no more than read them as UTF-8. */
export function plainUtf8(bytes: Uint8Array): Buffer | undefined {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const isPlain = buffer[0] !== 0xef && !buffer.subarray(0, 8192).includes(0) && !buffer.includes(0x1b);
  return isPlain && isUtf8(buffer) ? buffer : undefined;
}

// Some tools add a second mark each time they save.
function withoutMarks(text: string): string {
  return text.startsWith("\ufeff") ? text.replace(/^\ufeff+/, "") : text;
}

function decodeWide(body: Buffer, encoding: string): string {
  if (encoding.startsWith("utf-32")) return decodeUtf32(body, encoding);
  const whole = body.subarray(0, body.length - (body.length % 2));
  return (encoding === "utf-16be" ? Buffer.from(whole).swap16() : whole).toString("utf16le").toWellFormed();
}

/** In any script, the spaces and line ends of UTF-16 put zero bytes on one side of each pair. */
function unmarkedUtf16(body: Buffer, charset: string | undefined): string | undefined {
  const end = Math.min(body.length, 8192) - 1;
  let little = 0;
  let big = 0;
  for (let index = 0; index < end; index += 2) {
    if (body[index + 1] === 0 && body[index] !== 0) little++;
    else if (body[index] === 0 && body[index + 1] !== 0) big++;
  }
  const enough = Math.max(2, end / 100);
  if (little >= enough && little > big * 4) return "utf-16le";
  if (big >= enough && big > little * 4) return "utf-16be";
  if (!charset?.startsWith("utf-16") || isUtf8(body) || body.includes("</")) return undefined;
  return charset === "utf-16be" ? charset : "utf-16le";
}
