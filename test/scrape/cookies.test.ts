import { statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as fc from "fast-check";
import { expect, it } from "vitest";
import { homePath } from "../../src/config/home.ts";
import { fetchPage } from "../../src/index.ts";
import { parseCookiesTxt } from "../../src/scrape/cookie-file.ts";
import { newBoard } from "../support/board.ts";
import { operate } from "../support/operations.ts";
import { scratchFolder } from "../support/scratch.ts";
import { article, redirectTo, serveSite, useSettings } from "./sites.ts";

const FILE = `# Netscape HTTP Cookie File
#HttpOnly_127.0.0.1\tFALSE\t/\tFALSE\t4102444800\tsid\ts3cret
127.0.0.2\tFALSE\t/\tFALSE\t1000000000\told\tstale
not a cookie
`;

async function importFile(content: string | Buffer = FILE) {
  const dir = scratchFolder();
  writeFileSync(join(dir, "cookies.txt"), content);
  return operate(dir, "cookies", { file: "cookies.txt" });
}

it("imports a file however it was saved, and shows expiry but never a value", async () => {
  const clean = await importFile();
  const windows = await importFile(Buffer.from(`\ufeff${FILE.replaceAll("\n", "\r\n")}`, "utf16le"));

  expect(clean.output).toEqual({
    imported: 2,
    badLines: [4],
    sites: [
      { site: "127.0.0.1", cookies: 1, expired: 0, expiresAt: "2100-01-01T00:00:00.000Z" },
      { site: "127.0.0.2", cookies: 1, expired: 1 },
    ],
  });
  expect(windows.output).toEqual(clean.output);
  expect(clean.text).not.toContain("s3cret");
  expect(statSync(homePath("cookies.json")).mode & 0o077).toBe(0);
  await expect(importFile('[{"name": "sid"}]')).rejects.toThrow(/Netscape/);
  expect((await operate(scratchFolder(), "cookies", { remove: "http://127.0.0.1/a" })).output).toMatchObject({
    removed: 1,
    sites: [{}],
  });
});

it("sends a cookie to its own site only, and says when a blocked site's have expired", async () => {
  useSettings({ allow: ["127.0.0.0/8"], steps: ["impit"] });
  await importFile();
  const other = await serveSite({ "/": article(), "/members": 403 }, "127.0.0.2");
  const own = await serveSite({ "/": redirectTo(`${other.url}/members`) });

  await fetchPage(own.url);

  expect(own.requests.map(({ headers }) => headers.cookie)).toEqual(["sid=s3cret", "sid=s3cret"]);
  expect(other.requests.map(({ headers }) => headers.cookie)).toEqual([undefined, undefined]);
  expect((await fetchPage(`${other.url}/members`)).reason).toContain("cookies for this site have expired");
});

it("shows a remote caller their health and no more, and lets no agent ingest them", async () => {
  await importFile();
  const { dir } = await newBoard();
  const remote = { caller: "agent" as const, confinedTo: dir };

  expect((await operate(dir, "cookies", {}, remote)).output.sites).toHaveLength(2);
  for (const input of [{ file: "cookies.txt" }, { remove: "127.0.0.1" }]) {
    await expect(operate(dir, "cookies", input, remote)).rejects.toMatchObject({ code: "forbidden" });
  }
  await expect(
    operate(dir, "ingest", { paths: [homePath("cookies.json")] }, { caller: "agent" }),
  ).rejects.toMatchObject({ code: "forbidden" });
});

it("lets nothing through that could break out of a Cookie header", async () => {
  const field = fc.string({ unit: fc.constantFrom("a", ";", "\r", "\n", "\t", "=", " ", "\0", "é") });
  await fc.assert(
    fc.property(field, field, (name, value) => {
      for (const cookie of parseCookiesTxt(`a.test\tTRUE\t/\tTRUE\t0\t${name}\t${value}`).cookies) {
        expect(`${cookie.name}=${cookie.value}`).toMatch(/^[!-:<-~][ -:<-~]*$/);
      }
    }),
  );
});
