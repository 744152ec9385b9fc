import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { findLibreOffice } from "../../src/import/documents/libreoffice.ts";
import { getFodder, ingest, readPage } from "../../src/index.ts";
import { flatDocument, LETTER_TEXT, letterFodt } from "../read/office-files.ts";
import { newBoard } from "../support/board.ts";
import { scratchFolder } from "../support/scratch.ts";

function saved(name: string, content: string): string {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

function savedAs(format: string, path: string): string {
  const folder = scratchFolder();
  const options = [`-env:UserInstallation=file://${folder}/profile`, "--headless", "--convert-to", format];
  execFileSync(findLibreOffice(), [...options, "--outdir", folder, path], { stdio: "ignore" });
  return join(folder, `a.${format}`);
}

describe.skipIf(!findLibreOffice())(
  "with LibreOffice (skipped where it is not installed)",
  { timeout: 120_000 },
  () => {
    it.each(["doc", "rtf", "docx"])("a letter that it saved as %s reads the same", async (format) => {
      const page = await readPage(readFileSync(savedAs(format, saved("a.fodt", letterFodt()))));
      expect(page).toMatchObject({
        format,
        text: LETTER_TEXT,
        warnings: [expect.stringContaining("not … Tobias Wendt")],
      });
    });

    it("converts a format that has no reader here", async () => {
      const board = await newBoard();
      const slide =
        "<draw:page><draw:frame><draw:text-box><text:p>José paid Wendt.</text:p></draw:text-box></draw:frame></draw:page>";
      const slides = flatDocument(
        "presentation",
        `<office:body><office:presentation>${slide}</office:presentation></office:body>`,
      );

      const { sources } = await ingest(board, [savedAs("ppt", saved("a.fodp", slides))]);

      expect(getFodder(board, sources[0].fodderId).text).toBe("José paid Wendt.");
    });
  },
);

it.skipIf(process.platform !== "linux")("names LibreOffice where it is needed and missing", async () => {
  const board = await newBoard();
  vi.stubEnv("PATH", "");
  const { failed } = await ingest(board, [saved("a.fodt", letterFodt())]).finally(() => vi.unstubAllEnvs());
  expect(failed).toMatchObject([{ reason: expect.stringContaining("where LibreOffice is installed") }]);
});
