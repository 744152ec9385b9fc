import { describe, expect, test } from "vitest";
import { readPage } from "../../../src/read/read-page.ts";
import { failure, lines, PROSE, pdf, wrap } from "../files.ts";

describe("PDF", () => {
  test("a sentence runs on over the page, past its header and number", async () => {
    const bodies = [
      "Byron took a villa by the lake, and his physi-\ncian came with him, as did his friend Percy",
      "Shelley, who was a well-\nknown atheist.",
      "They parted in August.",
    ];
    const pages = bodies.map(
      (body, index) => lines("A Summer", { top: 760 }) + lines(body) + lines(`${index + 1}`, { top: 40 }),
    );
    const bytes = pdf(pages, "/Info << /Title (Geneva) /Author (A. Writer) /CreationDate (D:20200501120000Z) >>");
    const page = await readPage(bytes);
    expect(page).toMatchObject({
      title: "Geneva",
      author: "A. Writer",
      date: "2020-05-01",
      text: "Byron took a villa by the lake, and his physician came with him, as did his friend Percy Shelley, who was a well-known atheist.\n\nThey parted in August.",
    });
    expect(page.pages?.map((start) => page.text.slice(start, start + 4))).toEqual(["Byro", "Shel", "They"]);
    expect(bytes.length).toBeGreaterThan(0);
  });

  test("a heading, two columns and a table", async () => {
    const column = wrap(PROSE[0] ?? "", 32).split("\n");
    const drawn = [
      lines("Geneva", { top: 740, size: 20 }),
      lines(column.slice(0, 3).join("\n")),
      lines(column.slice(3).join("\n"), { left: 320 }),
      ...["Name|Born", "Byron|1788"].flatMap((row, y) =>
        row.split("|").map((cell, x) => lines(cell, { top: 500 - y * 14, left: 72 + x * 100 })),
      ),
    ];
    expect(await readPage(pdf([drawn.join("")]))).toMatchObject({
      title: "Geneva",
      text: `Geneva\n\n${PROSE[0]}\n\nName | Born\nByron | 1788`,
    });
  });

  test("a title before a name does not end the paragraph at the foot of a page", async () => {
    const pages = [lines("The house was kept in good order by Mrs."), lines("Godwin, who had a temper.")];
    expect((await readPage(pdf(pages))).text).toBe(
      "The house was kept in good order by Mrs. Godwin, who had a temper.",
    );
  });

  test("pages with no text keep their numbers, and are reported", async () => {
    expect(await readPage(pdf(["", lines("One."), "", lines("Two."), ""]))).toMatchObject({
      text: "One.\n\nTwo.",
      pages: [0, 0, 6, 6, 10],
      warnings: [expect.stringContaining("1, 3, 5")],
    });
  });

  const key = `<${"ab".repeat(32)}>`;
  test.each([
    ["scan", pdf(["q 600 0 0 780 0 0 cm BI /W 1 /H 1 /BPC 8 /CS /G ID x EI Q"])],
    [
      "encrypted",
      pdf([lines("x")], `/ID [<01> <01>] /Encrypt << /Filter /Standard /V 1 /R 2 /P -4 /O ${key} /U ${key} >>`),
    ],
    ["damaged", pdf([lines("x")]).subarray(0, 60)],
  ])("says when it is %s", async (cause, bytes) => {
    await expect(readPage(bytes)).rejects.toMatchObject(failure("unreadable", new RegExp(cause)));
  });
});
