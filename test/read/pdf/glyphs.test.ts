import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readPage } from "../../../src/read/read-page.ts";
import { failure } from "../files.ts";
import { at, build, textOf } from "./build.ts";

describe("letters", () => {
  test("Chinese in a standard font that is not embedded", async () => {
    const codes = Buffer.from("林美华支付了五万元。", "utf16le").swap16().toString("hex");
    expect(await textOf(`BT /Z 12 Tf 72 700 Td <${codes}> Tj ET`)).toBe("林美华支付了五万元。");
  });

  test("accents that are drawn apart, before or after their letters", async () => {
    expect(await textOf("BT /F 10 Tf 72 700 Td [(Jos\xb4) 600 (e Gonc) 600 (\xb8alves)] TJ ET")).toBe("José Gonçalves");
  });

  test("bold by overprinting, of lines or of letters, and real double letters", async () => {
    const letters = [..."Anna Hill"].map(
      (letter, index) => at(72 + index * 6, 650, letter) + at(72.4 + index * 6, 650, letter),
    );
    expect(await textOf(at(72, 700, "Edith Marlow") + at(72.3, 700.2, "Edith Marlow") + letters.join(""))).toBe(
      "Edith Marlow\n\nAnna Hill",
    );
  });

  test("words that are set apart by position only, and letters that are spaced out", async () => {
    const draw = "BT /T 10 Tf 72 700 Td [(Edith) -250 (Marlow) -250 (paid)] TJ 0 -50 Td 3 Tc (THE ORDER) Tj ET";
    expect(await textOf(draw)).toBe("Edith Marlow paid\n\nTHE ORDER");
  });

  test("a right-to-left word with a ligature, and a number beside it", async () => {
    const letters = { a: "س", b: "لا", c: "م", d: "ف", e: "ي" };
    const letterOf = (code: number) => letters[String.fromCharCode(code)] ?? String.fromCharCode(code);
    expect((await readPage(build([at(300, 700, "2019 ed cba", { font: "X" })], letterOf))).text).toBe("سلام في 2019");
  });
});

describe("forms", () => {
  const field = (y: number, entries: string) =>
    `/Subtype /Widget /T (f${y}) /Rect [200 ${y - 4} 400 ${y + 12}] /DA (/Helv 10 Tf) ${entries}`;

  test("values stand beside their labels", async () => {
    const annotations = [
      field(700, "/FT /Tx /V (Edith Marlow)"),
      field(670, "/FT /Ch /Ff 131072 /Opt [[(a) (A loan)] [(b) (A gift)]] /V (b)"),
      field(640, "/FT /Btn /V /Yes /AS /Yes /AP << /N << /Yes 3 0 R >> >>"),
      field(610, "/FT /Tx /F 2 /V (never shown)"),
      "/Subtype /FreeText /Rect [200 576 400 592] /DA (/Helv 10 Tf) /Contents (Lindqvist Freight)",
      "/Subtype /Text /Rect [500 700 520 720] /T (Ada Quist) /Contents (Check this.)",
    ];
    const text = await textOf({
      draw: at(72, 700, "Name:\nKind:\nDeclared:\nCode:\nFrom: ________________________", { step: 30 }),
      annotations,
    });
    expect(text.split(/\n+/)).toEqual([
      "Comment by Ada Quist: Check this.",
      "Name: Edith Marlow",
      "Kind: A gift",
      "Declared: [x]",
      "Code:",
      "From: Lindqvist Freight",
    ]);
  });

  test("values that were printed onto the form afterwards", async () => {
    const draw =
      at(72, 700, "Name of official\nGift from\nValue", { step: 24 }) +
      at(220, 701, "Edith Marlow\nLindqvist Freight\nA boat", { step: 24 });
    expect(await textOf(draw)).toBe("Name of official | Edith Marlow\nGift from | Lindqvist Freight\nValue | A boat");
  });

  test("tick boxes that are drawn", async () => {
    const boxes = "72 699 9 9 re S 132 699 9 9 re S 132 699 m 141 708 l S 132 708 m 141 699 l S ";
    expect(await textOf(boxes + at(86, 700, "Yes") + at(146, 700, "No"))).toMatch(/^\[ \] Yes (\| )?\[x\] No$/);
  });
});

describe("black boxes", () => {
  const LINE = "Edith Marlow paid Caspar Lindqvist in the spring.";
  const box = "179 697 98 11 re f\n";
  const redacted = "Edith Marlow paid [redacted] in the spring.";

  test("a box over nothing", async () => {
    const page = await readPage(build([at(72, 700, LINE.replace("Caspar Lindqvist", " ".repeat(16))) + box]));
    expect(page).toMatchObject({ text: redacted, warnings: [] });
  });

  test.each([
    ["painted over the words", { draw: at(72, 700, LINE) + box }],
    ["painted under black words", { draw: box + at(72, 700, LINE) }],
    ["a thick line", { draw: `${at(72, 700, LINE)} 11 w 179 702.5 m 277 702.5 l S` }],
    [
      "an annotation",
      { draw: at(72, 700, LINE), annotations: ["/Subtype /Square /Rect [179 696 277 709] /IC [0 0 0] /C [0 0 0]"] },
    ],
    [
      "only marked for redaction",
      { draw: at(72, 700, LINE), annotations: ["/Subtype /Redact /Rect [179 696 277 709]"] },
    ],
  ])("hidden words are left out, with a warning: %s", async (_, sheet) => {
    const page = await readPage(build([sheet]));
    expect(page).toMatchObject({
      text: redacted,
      warnings: [expect.stringMatching(/hidden under black boxes on page 1/)],
    });
    expect(page.markdown).not.toContain("Caspar");
  });

  test("a whole paragraph under one box", async () => {
    const text = await textOf(
      `${at(72, 730, "Before.")}${at(72, 700, `${LINE}\n${LINE}\n${LINE}`)} 70 670 320 42 re f ${at(72, 640, "After.")}`,
    );
    expect(text).toMatch(/^Before\.\s+(\[redacted\]\s+)+After\.$/);
  });

  test("white letters on a black banner, heavy type and a blue bar are no redactions", async () => {
    const draw = `60 694 480 20 re f 1 g ${at(200, 700, "Gifts received")} 0 g ${at(72, 640, "Illinois Mill III", { font: "B", size: 40 })} 0 0 0.5 rg 72 500 200 14 re f`;
    expect(await readPage(build([draw]))).toMatchObject({ text: "Gifts received\n\nIllinois Mill III", warnings: [] });
  });
});

test("a password opens an encrypted PDF, and does no harm to another", async () => {
  const locked = readFileSync(join(import.meta.dirname, "locked.pdf"));
  expect((await readPage(locked, { password: "sésame" })).text).toBe("Edith Marlow paid.");
  await expect(readPage(locked, { password: "other" })).rejects.toMatchObject(
    failure("unreadable", /password is wrong/),
  );
  await expect(readPage(locked)).rejects.toMatchObject(failure("unreadable", /Give its password/));
  expect((await readPage(build([at(72, 700, "Open.")]), { password: "sésame" })).text).toBe("Open.");
});

test("a file that has lost its end is read as far as it goes, with a warning", async () => {
  const whole = build([at(72, 700, "Edith Marlow paid.")]);
  const page = await readPage(whole.subarray(0, whole.indexOf("xref") + 20));
  expect(page).toMatchObject({ text: "Edith Marlow paid.", warnings: [expect.stringContaining("cut short")] });
});
