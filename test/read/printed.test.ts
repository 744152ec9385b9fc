import type { Browser } from "puppeteer-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { readPage } from "../../src/read/read-page.ts";
import { chromiumPath, launchChromium } from "../viewer/chromium.ts";
import { PROSE } from "./files.ts";

describe.skipIf(!chromiumPath)(
  "a PDF printed by Chromium (skipped where none is installed)",
  { timeout: 90_000 },
  () => {
    let browser: Browser;
    beforeAll(async () => {
      browser = await launchChromium();
    }, 90_000);
    afterAll(() => browser?.close());

    async function printed(html: string, displayHeaderFooter = false) {
      const tab = await browser.newPage();
      await tab.setContent(`<!doctype html><html lang="en"><title>Geneva</title>${html}`);
      return readPage(await tab.pdf({ displayHeaderFooter, margin: { top: "2cm", bottom: "2cm" } }));
    }

    test.each(["columns: 1", "columns: 2", "columns: 2; text-align: justify"])(
      "reads in order with %s",
      async (style) => {
        const texts = Array.from({ length: 40 }, (_, index) => `On day ${index} Mrs. Godwin wrote. ${PROSE.join(" ")}`);
        const page = await printed(`<div style="${style}"><p>${texts.join("<p>")}</div>`, true);
        expect(page).toMatchObject({ title: "Geneva", language: "en" });
        expect(page.pages?.length).toBeGreaterThan(2);
        expect(page.text.replaceAll("\n\n", " ")).toBe(texts.join(" "));
        expect(page.text).not.toMatch(/[^.\n]\n|Mrs\.\n/);
      },
    );

    test("keeps cells that wrap or are empty, and lists whose bullets are drawn", async () => {
      const { markdown } = await printed(`<table border=1><tr><th>Name<th>Note<th>Came
      <tr><td>Mary Wollstonecraft Godwin<td>${PROSE[2]}<td>1816<tr><td>John Polidori<td><td>1817</table>
      <ul><li>Percy Shelley<li>Leigh Hunt<ul><li>Marianne Hunt</ul></ul>`);
      expect(markdown.split("\n")).toEqual([
        "| Name | Note | Came |",
        "| --- | --- | --- |",
        `| Mary Wollstonecraft Godwin | ${PROSE[2]} | 1816 |`,
        "| John Polidori |  | 1817 |",
        "",
        "- Percy Shelley",
        "- Leigh Hunt",
        "    - Marianne Hunt",
      ]);
    });
  },
);
