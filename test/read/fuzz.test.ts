import * as fc from "fast-check";
import { unzipSync } from "fflate";
import { expect, test } from "vitest";
import { CorkboardError } from "../../src/errors.ts";
import { readPage } from "../../src/read/read-page.ts";
import { docx, zip } from "./files.ts";
import { mailbox, message, withAttachments } from "./mail-files.ts";
import { compoundFile, docStreams, letterOdt, outlookMessage, paragraph, run } from "./office-files.ts";

const QUOTING =
  "Yes.\n\nOn 4 Mar 2019 09:00, Bo Chan wrote:\n> From: Cy\n> Sent: x\n> Subject: y\n>\n>> No.\nAl\n03/03/2019 05:20 PM\nTo: Bo\nSubject: z\n";
const SAMPLES: [string, string | Uint8Array][] = [
  ["a.eml", withAttachments(QUOTING, [["a.txt", "Attached."]])],
  ["a.mbox", mailbox(message(QUOTING), message("<blockquote>a</blockquote>", { "Content-Type": "text/html" }))],
  [
    "a.rtf",
    String.raw`{\rtf1\ansicpg1251{\fonttbl{\f1\fcharset128 B;}}{\header h}\uc1\u26519?\'e9{\footnote n}\intbl a\cell\row{\pict\bin1 x}}`,
  ],
  ["a.srt", "1\n00:00:01,000 --> 00:00:03,000\n- <v Al>I saw\n\n2\n00:00:03,000 --> 00:00:06,000\nBO: her.\n"],
  ["a.csv", 'who,paid\n"Lee, Ann",1\n\nship,tons\nHalden,9\n'],
  ["a.odt", letterOdt()],
  [
    "a.docx",
    docx(
      `<w:tbl><w:tr><w:tc>${paragraph(run("a", "<w:strike/>"), run("b"))}</w:tc></w:tr></w:tbl><w:footnote>${paragraph(run("c"))}</w:footnote>`,
    ),
  ],
  ["a.doc", compoundFile(docStreams("a\x13 b \x14c\x15\x07\r"))],
  ["a.msg", outlookMessage()],
];

const edits = fc.array(fc.tuple(fc.nat(), fc.nat(), fc.integer({ min: 0, max: 255 }), fc.nat(3)), {
  minLength: 1,
  maxLength: 6,
});

/** Sets a byte, cuts a stretch out, or copies one elsewhere. A zip's parts are changed, not its packing. */
function mutated(sample: Uint8Array, changes: number[][]): Uint8Array {
  if (sample[0] === 0x50) {
    return zip(
      Object.fromEntries(
        Object.entries(unzipSync(sample)).map(([name, part]) => [
          name,
          name === "mimetype" ? part : mutated(part, changes),
        ]),
      ),
    );
  }
  let bytes = Buffer.from(sample);
  for (const [first, second, value, kind] of changes) {
    const [at, from] = [first % (bytes.length + 1), second % (bytes.length + 1)];
    if (kind < 2) bytes[at] = value;
    else if (kind === 2) bytes = Buffer.concat([bytes.subarray(0, at), bytes.subarray(at + (value % 40))]);
    else bytes = Buffer.concat([bytes.subarray(0, at), bytes.subarray(from, from + value), bytes.subarray(at)]);
  }
  return bytes;
}

test.each(SAMPLES)("a damaged %s is read or refused, and its offsets lie in its text", async (url, sample) => {
  await fc.assert(
    fc.asyncProperty(edits, async (changes) => {
      const page = await readPage(mutated(Buffer.from(sample), changes), { url }).catch((error) => error);
      if (page instanceof CorkboardError) return;
      if (page instanceof Error) throw page;
      const { marks, speakers } = page.structure;
      expect([...marks, ...speakers].filter(({ start, end = start }) => end > page.text.length)).toEqual([]);
    }),
    { seed: 16, numRuns: Number(process.env.FUZZ_RUNS ?? 150) },
  );
});
