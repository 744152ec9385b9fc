import type { ServerResponse } from "node:http";
import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import * as zlib from "node:zlib";
import { expect, it, vi } from "vitest";
import { docx, pdf } from "../read/files.ts";
import { article, boardWith, site } from "../scrape/queue/support.ts";
import { cli } from "../support/cli.ts";
import { type SeenRequest, sendHtml } from "../support/server.ts";

vi.setConfig({ testTimeout: 300_000 });

type Answer = (response: ServerResponse, request: SeenRequest) => unknown;
type Faults = Record<string, [answer: Answer, reason: RegExp]>;

const MIB = 2 ** 20;
const HTML = { "content-type": "text/html" };
// An unhandled rejection ends the process, as it would end pi.
const STRICT = { NODE_OPTIONS: "--max-old-space-size=512 --unhandled-rejections=strict" };
const TOO_LARGE = /larger than the limit of \d+ MiB.*fetch\.max_mib/;

const packed =
  (encoding: string, body: Uint8Array): Answer =>
  (response) =>
    response.writeHead(200, { ...HTML, "content-encoding": encoding }).end(body);
const file =
  (type: string, body: Uint8Array | string): Answer =>
  (response) =>
    response.writeHead(200, { "content-type": type }).end(body);
const raw =
  (bytes: string): Answer =>
  (response) =>
    response.writeHead(200).socket?.end(bytes);
const repeated = (part: Buffer, times: number) => Buffer.concat(Array(times).fill(part));

const spaces = Buffer.alloc(16 * MIB, " ");
// 4 GiB of spaces: a gzip header, then the same flushed block over and over.
const gzipBomb = Buffer.concat([
  zlib.gzipSync("").subarray(0, 10),
  repeated(zlib.deflateRawSync(spaces, { finishFlush: zlib.constants.Z_FULL_FLUSH }), 256),
]);
const brotliBomb = await buffer(
  Readable.from(Array(40).fill(spaces)).pipe(
    zlib.createBrotliCompress({ params: { [zlib.constants.BROTLI_PARAM_QUALITY]: 2 } }),
  ),
);
// By hand, since Node 20 has no zstd: a frame of blocks that each repeat one space 131,072 times.
const zstdBomb = Buffer.concat([
  Buffer.from("28b52ffd0058", "hex"),
  repeated(Buffer.from("02001020", "hex"), 32_767),
  Buffer.from("03001020", "hex"),
]);
const stackedBomb = packed("gzip, gzip, br", zlib.brotliCompressSync(zlib.gzipSync(gzipBomb)));

function endless(response: ServerResponse): void {
  const chunk = Buffer.alloc(MIB, "<p>More of the same.");
  const flow = Readable.from(
    (function* () {
      for (;;) yield chunk;
    })(),
  );
  flow.pipe(response.writeHead(200, HTML)).on("close", () => flow.destroy());
}

function drip(
  response: ServerResponse,
  bytes: string,
  write: (text: string) => unknown = (text) => response.write(text),
): void {
  const timer = setInterval(() => write(bytes), 50);
  response.on("close", () => clearInterval(timer));
}

/** Queues each faulty page on a site of its own, then `good` pages on the same sites, and scrapes in one call. */
async function expectRefusals(faults: Faults, { skip = ["impit", "browser"], good = 1, env = {} } = {}) {
  const entries = Object.entries(faults);
  const sites = await Promise.all(
    entries.map(([name, [answer]]) =>
      site(1, async (request, response) => {
        if (!request.url.pathname.startsWith(`/${name}`)) return;
        await answer(response, request);
        if (!response.headersSent) await new Promise(() => {});
      }),
    ),
  );
  const urls = sites.map(({ url }, n) => `${url}/${entries[n][0]}`);
  const board = await boardWith([...urls, ...sites.flatMap(({ pages }) => pages(good))], {
    skip: [...skip, "wayback"],
  });
  const { code, stdout, stderr } = await cli(["scrape", "--json"], {
    cwd: board.dir,
    env: { ...STRICT, CORKBOARD_FETCH_TIMEOUT_S: "240", ...env },
  });
  expect([code, stderr.replace(/^scrape .*\n/gm, "")]).toEqual([good > 0 ? 0 : 1, ""]);
  const { pages, fetched, remaining } = JSON.parse(stdout);
  expect(Object.fromEntries(entries.map(([name], n) => [name, pages[n].reason]))).toEqual(
    Object.fromEntries(entries.map(([name, [, reason]]) => [name, expect.stringMatching(reason)])),
  );
  expect({ fetched, remaining }).toEqual({ fetched: good * urls.length, remaining: 0 });
}

const LATE = /did not finish within/;
const SLOW: Faults = {
  silent: [() => {}, LATE],
  headersOnly: [(response) => response.writeHead(200, HTML).flushHeaders(), LATE],
  drip: [(response) => drip(response.writeHead(200, HTML), "<p>A word."), LATE],
  hints: [(response) => drip(response, "", () => response.writeEarlyHints({ link: "</a.css>; rel=preload" })), LATE],
  dripHeaders: [
    (response) => {
      response.socket?.write("HTTP/1.1 200 OK\r\n");
      drip(response, "x-more: 1\r\n", (text) => response.socket?.write(text));
    },
    LATE,
  ],
};

const BOMBS: Faults = {
  endless: [endless, TOO_LARGE],
  gzip: [packed("gzip", gzipBomb), TOO_LARGE],
  brotli: [packed("br", brotliBomb), TOO_LARGE],
  zstd: [packed("zstd", zstdBomb), /larger than the limit|zstd/],
};

it("gives up on servers that stall or drip", async () => {
  await expectRefusals(SLOW, { skip: ["browser"], good: 0, env: { CORKBOARD_FETCH_TIMEOUT_S: "1" } });
});

it("names a reset, a cut body, a redirect loop and a broken reply, and goes on", async () => {
  const whole = article("cut short");
  const cut: Answer = (response) => {
    response.writeHead(200, { ...HTML, "content-length": whole.length * 2 });
    response.write(whole, () => response.socket?.end());
  };
  const gzipped = zlib.gzipSync(whole);
  await expectRefusals(
    {
      reset: [(response) => response.socket?.resetAndDestroy(), /connection reset|closed early/],
      resetInBody: [
        (response) => response.writeHead(200, HTML).write(whole, () => response.socket?.resetAndDestroy()),
        /connection reset|closed early/,
      ],
      cut: [cut, /closed early|content-length/i],
      loop: [(response) => response.writeHead(302, { location: "/loop" }).end(), /redirected more than 10 times/],
      ladder: [
        (response, { url }) => response.writeHead(307, { location: `${url.pathname}x` }).end(),
        /redirected more than 10 times/,
      ],
      upgrade: [raw("HTTP/1.1 101 Switching\r\nupgrade: other\r\nconnection: upgrade\r\n\r\n"), /Could not read from/],
      notHttp: [raw("SSH-2.0-Hello\r\n"), /Could not read from/],
      hugeHeaders: [raw(`HTTP/1.1 200 OK\r\nx: ${"y".repeat(MIB)}\r\n\r\n`), /Could not read from/],
      badGzip: [packed("gzip", Buffer.concat([gzipped.subarray(0, 12), Buffer.alloc(200, 255)])), /damaged/],
    },
    { skip: ["browser"] },
  );
});

it("stops endless and hugely compressed bodies at the limit, and goes on", async () => {
  await expectRefusals({
    ...BOMBS,
    stacked: [stackedBomb, TOO_LARGE],
    announced: [(response) => response.writeHead(200, { "content-length": 2 ** 40 }).flushHeaders(), TOO_LARGE],
    layers: [
      packed(
        Array(50).fill("gzip").join(),
        Array(50)
          .fill(0)
          .reduce((body) => zlib.gzipSync(body), Buffer.from(article("deep"))),
      ),
      /packed more than 3 times/,
    ],
  });
});

it("stops them too when only a browser's profile is let in", async () => {
  const forBrowsers =
    (answer: Answer): Answer =>
    (response, request) =>
      /corkboard/i.test(request.headers["user-agent"] ?? "")
        ? sendHtml(response, "Forbidden", 403)
        : answer(response, request);
  // That client unpacks one layer or none.
  const bombs: Faults = { ...BOMBS, stacked: [stackedBomb, /binary file/] };
  const faults = Object.entries(bombs).map(([name, [answer, reason]]) => [name, [forBrowsers(answer), reason]]);
  await expectRefusals(Object.fromEntries(faults), { skip: ["browser"], env: { CORKBOARD_FETCH_MAX_MIB: "4" } });
});

it("refuses very deep or wide HTML and oversized documents, and goes on", async () => {
  const WORD = "application/vnd.openxmlformats-officedocument.wordprocessingml.document";
  await expectRefusals({
    deep: [file("text/html", "<div>".repeat(200_000)), /deep|nested/],
    wide: [file("text/html", "<p>x</p>".repeat(600_000)), /more than [\d,]+ HTML elements/],
    long: [file("text/html", Buffer.alloc(33 * MIB, "<p>A long page. ")), /larger than 32 MiB/],
    pdfLarge: [file("application/pdf", Buffer.concat([pdf([""]), Buffer.alloc(70 * MIB)])), TOO_LARGE],
    pdfPages: [file("application/pdf", pdf(Array(5001).fill(""))), /more than 5,000 pages/],
    docxBomb: [file(WORD, docx(" ".repeat(70 * MIB))), /64 MiB/],
    docxDeep: [file(WORD, docx("<w:tbl><w:tr><w:tc>".repeat(50_000))), /deep|nested/],
  });
});

it("prints no terminal escape from a title, a text, a header or an address", async () => {
  const escapes = "\x1b]0;owned\x07\x1b[2J\u009b31m\u202e&#27;[1m&#x9b;1m\r";
  const { url } = await site(1, ({ url }, response) => {
    const head = `<meta name="author" content="${escapes}"><h1>${escapes}</h1>`;
    const latin = "\u009b31m";
    if (url.pathname === "/html")
      sendHtml(
        response,
        head + article(escapes).replace("</p>", `${"The harbour was busy that year. ".repeat(80)}</p>`),
      );
    if (url.pathname === "/text")
      file(
        "text/plain; charset=utf-8",
        `A note ${escapes} on timber. ${"The harbour was busy that year. ".repeat(30)}`,
      )(response, null);
    if (url.pathname === "/wall") sendHtml(response, `<title>Just a moment... ${escapes}</title>`, 403);
    if (url.pathname === "/type") file(`image/${latin}`, Buffer.alloc(100))(response, null);
    if (url.pathname === "/moved") response.writeHead(302, { location: `/html?${latin}` }).end();
  });
  const urls = ["html", "text", "wall", "type", "moved", "x\x1b[2J"].map((path) => `${url}/${path}`);
  const { dir } = await boardWith(urls);
  const run = (...args: string[]) => cli(args, { cwd: dir, env: STRICT });
  const queued = await run("scrape");
  const others = await Promise.all([
    run("scrape", ...urls),
    run("scrape", "--json", ...urls),
    run("triage", "pairsBlockedByFetch"),
  ]);
  expect(queued.stdout).toContain("Fetched 4 pages");
  expect(others[0].stdout).toContain("cargo of timber");
  for (const { code, stdout, stderr } of [queued, ...others]) {
    expect(code).toBe(0);
    expect(stdout + stderr).not.toMatch(/(?![\n\t])[\p{Cc}\u202e]/u);
  }
});
