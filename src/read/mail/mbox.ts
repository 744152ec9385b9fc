import { decodeText } from "../decode.ts";

/** "From ", a sender and a time, then a header. A line of text that begins with "From " has neither. */
const SEPARATOR = /^From [^\n]{0,300}(?:\d:\d\d[^\n]{0,40}|-\s?|@\S{1,100}\s?)\n+>?[!-9;-~]{1,80}:/;
const LOOK_AHEAD = 1024;

export function startsAsMbox(head: string): boolean {
  return SEPARATOR.test(head.trimStart().replace(/\r+\n?/g, "\n"));
}

/** Undoes what an editor may do to mail: a byte-order mark, UTF-16, or line ends other than LF and CRLF. */
export function withUnixLines(file: Uint8Array): Buffer {
  const bytes = Buffer.from(file.buffer, file.byteOffset, file.byteLength);
  if (!isResaved(bytes)) return bytes;
  const text = bytes.subarray(0, 4).includes(0) || bytes[0] === 0xef ? Buffer.from(decodeText(bytes).text) : bytes;
  return Buffer.from(
    text
      .toString("latin1")
      .replace(/\r{1,2}\n|\r/g, "\n")
      .trimStart(),
    "latin1",
  );
}

export function isResaved(bytes: Buffer): boolean {
  return /^[\xef\s]|^.{0,3}\0|^[^\n]*\r[^\n]/s.test(bytes.toString("latin1", 0, LOOK_AHEAD));
}

function messageOf(parts: Buffer[]): Buffer {
  const whole = Buffer.concat(parts);
  const message = whole.subarray(whole.indexOf("\n") + 1);
  if (!message.includes(">From ")) return message;
  return Buffer.from(message.toString("latin1").replace(/^>(>*From )/gm, "$1"), "latin1");
}

/** Each message of a mailbox, with only one in memory at a time. One of over `maxBytes` is given as undefined. */
export async function* mboxMessages(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  maxBytes: number,
): AsyncGenerator<Buffer | undefined> {
  let parts: Buffer[] = [];
  let size = 0;
  let rest = Buffer.alloc(0);
  const keep = (part: Buffer): void => {
    size += part.length;
    if (size > maxBytes) parts = [];
    else parts.push(part);
  };
  const take = (): Buffer | undefined => {
    const message = size > maxBytes ? undefined : messageOf(parts);
    [parts, size] = [[], 0];
    return message;
  };
  function* split(end: number): Generator<Buffer | undefined> {
    let start = 0;
    for (let at = rest.indexOf("\nFrom "); at >= 0 && at < end; at = rest.indexOf("\nFrom ", at + 1)) {
      if (!startsAsMbox(rest.toString("latin1", at + 1, at + LOOK_AHEAD))) continue;
      keep(rest.subarray(start, at + 1));
      start = at + 1;
      yield take();
    }
    keep(rest.subarray(start, end));
    rest = rest.subarray(end);
  }
  for await (const chunk of chunks) {
    rest = Buffer.concat([rest, chunk]);
    yield* split(Math.max(0, rest.length - LOOK_AHEAD));
  }
  yield* split(rest.length);
  if (size > 0) yield take();
}
