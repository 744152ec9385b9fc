import * as fc from "fast-check";
import { expect, test } from "vitest";
import { mboxMessages } from "../../src/read/mail/mbox.ts";
import { readPage } from "../../src/read/read-page.ts";
import { read } from "./files.ts";
import { mailbox, message } from "./mail-files.ts";
import { outlookMessage } from "./office-files.ts";

const bodyOf = ({ text }) => text.slice(text.indexOf("\n\n") + 2);
const writerOf = (page, words: string) => {
  const at = page.text.indexOf(words);
  expect(at).toBeGreaterThan(0);
  return (
    page.structure.speakers.find(({ start, end, quoted }) => quoted && start <= at && at < end)?.name ?? "the sender"
  );
};

test("a message is decoded, and dated by its sender's clock", async () => {
  const headers = { Subject: "=?UTF-8?Q?Reuni=C3=A3o?=", "Content-Transfer-Encoding": "quoted-printable" };

  expect(await read(message("Marta Oye=\nlaran met Jos=C3=A9.", headers))).toMatchObject({
    format: "mail",
    title: "Reunião",
    author: "Ines Carvalho",
    date: "2019-03-04",
    text: `From: Ines Carvalho <ines@example.org>\nTo: Pavel Dunmore <pavel@example.org>\nDate: Mon, 4 Mar 2019 23:30:00 -0800\nSubject: Reunião\n\nMarta Oyelaran met José.`,
  });
});

test.each([
  ["latin1", "utf-8"],
  ["utf8", "us-ascii"],
  ["utf8", "iso-8859-1"],
  ["utf16le", "utf-8"],
])("a message saved as %s that says it is %s", async (encoding, charset) => {
  const text = message("José Gonçalves signed.", { "Content-Type": `text/plain; charset=${charset}` });
  expect(bodyOf(await readPage(Buffer.from(text, encoding)))).toBe("José Gonçalves signed.");
});

test.each([
  ["Thu Nov  1 11:19:12 2001", "2001-11-01"],
  ["4 Mar 98 09:00 EST", "1998-03-04"],
  ["Mon, 31 Dec 1979 16:00:00 -0800", undefined],
  ["soon", undefined],
])("the date %s", async (written, date) => {
  expect((await read(message("Hi.", { Date: written }))).date).toBe(date);
});

test.each([
  ["Bo Chan", "On Mon, 4 Mar 2019 at 09:00, Bo Chan <bo@example.org>\nwrote:\n\n> I paid him."],
  ["Bo Chan", "Am 04.03.2019 um 09:00 schrieb Bo Chan <bo@example.org>:\n> I paid him."],
  [
    "Bo Chan",
    "-----Original Message-----\nFrom: Chan, Bo [mailto:bo@example.org]\nSent: Monday\nTo: Ann Lee\nSubject: x\n\nI paid him.",
  ],
  ["Bo Chan", "From: list@example.org On Behalf Of Bo Chan\nSent: Monday\nSubject: x\n\nI paid him."],
  [
    "Bo Chan",
    "---- Forwarded by Ann Lee/HOU on 03/04/2019 09:00 AM ----\n\nBo Chan@ACME\n03/03/2019 05:20 PM\nTo: Ann Lee/HOU@ACME, Cy\nDunn/HOU@ACME\ncc:\nSubject: x\n\nI paid him.",
  ],
  ["Cy Dunn", "Bo Chan wrote:\n> Cy Dunn wrote:\n>> I paid him.\n> Did you?"],
  ["", "> I paid him."],
  ["", "Begin forwarded message:\n\nI paid him."],
  ["the sender", "Bo Chan wrote:\n> Who paid?\n\nI paid him.\n\n> When?"],
  ["the sender", "From: the start of May it was due.\nSo I paid him."],
])("a quoted passage is by %j", async (writer, quoted) => {
  const page = await read(message(`See below.\n\n${quoted}`));
  expect([writerOf(page, "See below"), writerOf(page, "I paid him")]).toEqual(["the sender", writer]);
});

test("a quote in HTML mail belongs to its writer", async () => {
  const html =
    "<p>Agreed.</p><div>On 4 Mar 2019, at 09:00, Bo Chan wrote:</div><blockquote><p>I paid him.</p></blockquote><p>Bye.</p>";
  const page = await read(message(html, { "Content-Type": "text/html" }));
  expect(["Agreed", "I paid", "Bye"].map((words) => writerOf(page, words))).toEqual([
    "the sender",
    "Bo Chan",
    "the sender",
  ]);
});

test("names that an export keeps apart go only to the addresses that they spell", async () => {
  const headers = {
    To: "bo.chan@example.org, x9@example.org, alee@example.org",
    "X-To": "Lee, Ann </O=ACME/CN=ALEE>, Cy Dunn, Bo Chan",
  };
  expect((await read(message("Hi.", headers))).envelope.to.map(({ name }) => name)).toEqual(["Bo Chan", "", "Ann Lee"]);
});

test("encrypted text is left out, with a warning", async () => {
  const page = await read(message("Here.\n\n-----BEGIN PGP MESSAGE-----\nhQEMA1\n-----END PGP MESSAGE-----"));
  expect([bodyOf(page), page.warnings]).toEqual(["Here.", [expect.stringContaining("encrypted")]]);
});

test("a typed memo is not mail", async () => {
  expect((await read("From: Ann Lee\nTo: Bo Chan\nDate: 4 March 2019\n\nPay him.", { url: "memo.txt" })).format).toBe(
    "text",
  );
});

test("a saved web page is read as the page", async () => {
  const part =
    "--B\nContent-Type: text/html\nContent-Transfer-Encoding: quoted-printable\n\n<title>Lease</title><p>Jos=C3=A9 met Ann.</p>\n--B--\n";
  const page = await read(
    `From: <Saved by Blink>\nDate: Mon, 4 Mar 2019 09:00:00 -0000\nContent-Type: multipart/related; boundary=B\n\n${part}`,
  );
  expect([page.format, page.title, page.text, page.date]).toEqual(["html", "Lease", "José met Ann.", undefined]);
});

test("an Outlook message", async () => {
  expect(await readPage(outlookMessage())).toMatchObject({
    author: "Ines Carvalho",
    text: "From: Carvalho, Ines <ines@example.org>\nTo: Pavel Dunmore <pavel@example.org>\nSubject: The lease\nAttachments: a.txt\n\nI met José.",
    attachments: [{ name: "a.txt", bytes: { length: 9 } }],
  });
});

test("a mailbox splits in the same places however its bytes arrive, and skips only a message that is too large", async () => {
  const bodies = ["From here on: all is text.\n\nFrom 9:30 we met.", "x".repeat(5000), ">From the start."];
  const bytes = Buffer.from(mailbox(...bodies.map((body) => message(body))));
  await fc.assert(
    fc.asyncProperty(fc.integer({ min: 1, max: 3000 }), async (size) => {
      const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) =>
        bytes.subarray(at * size, (at + 1) * size),
      );
      const found = [];
      for await (const each of mboxMessages(chunks, 4000)) found.push(each?.toString());
      expect(found).toEqual([`${message(bodies[0])}\n`, undefined, `${message("From the start.")}\n`]);
    }),
    { seed: 1, numRuns: 40 },
  );
});
