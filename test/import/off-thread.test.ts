import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { packagePath } from "../../src/config/package.ts";
import { CorkboardError } from "../../src/errors.ts";
import { readPageOffThread } from "../../src/import/documents/read-off-thread.ts";
import { readPage } from "../../src/read/read-page.ts";
import { lines, newsPage, PROSE, pdf } from "../read/files.ts";
import { scratchFolder } from "../support/scratch.ts";

const SMALL_PDF = pdf([lines("Byron met Shelley.")]);
const LARGE_PAGE = Buffer.from(newsPage(`<p>${PROSE.join("<p>")}<!--${" ".repeat(400_000)}-->`));

test("gives what readPage gives, for several documents at once", async () => {
  const options = { url: "https://example.org/" };
  const files = [SMALL_PDF, LARGE_PAGE, Buffer.from("A note."), SMALL_PDF];
  const pages = await Promise.all(files.map((bytes) => readPageOffThread(bytes, options)));
  expect(pages).toEqual(await Promise.all(files.map((bytes) => readPage(bytes, options))));
});

test("an error keeps its class and code", async () => {
  const error = await readPageOffThread(pdf([""])).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(CorkboardError);
  expect(error.code).toBe("unreadable");
});

test("cancelling stops running and waiting reads, and the next one works", async () => {
  const controller = new AbortController();
  const reads = [1, 2, 3].map(() =>
    readPageOffThread(SMALL_PDF, { signal: controller.signal }).catch(({ code }) => code),
  );
  for (let turn = 0; turn < 10; turn++) await Promise.resolve();
  controller.abort();
  expect(await Promise.all(reads)).toEqual(["cancelled", "cancelled", "cancelled"]);
  expect((await readPageOffThread(SMALL_PDF)).text).toBe("Byron met Shelley.");
});

test("works under Bun, and lets the process end", () => {
  const folder = scratchFolder();
  const module = pathToFileURL(packagePath("src/import/documents/read-off-thread.ts"));
  writeFileSync(join(folder, "a.pdf"), SMALL_PDF);
  writeFileSync(
    join(folder, "read.mjs"),
    `import { readFileSync } from "node:fs";
     import { readPageOffThread } from "${module}";
     for (const _ of [1, 2]) console.log((await readPageOffThread(readFileSync("a.pdf"))).text);`,
  );
  const output = execFileSync(packagePath("node_modules/.bin/bun"), ["read.mjs"], { cwd: folder, encoding: "utf8" });
  expect(output).toBe("Byron met Shelley.\n".repeat(2));
});
