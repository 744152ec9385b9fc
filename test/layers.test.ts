import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { expect, it } from "vitest";

/** From the top down. A file may import from its own layer and those below. */
const LAYERS = [
  ["hosts"],
  ["index.ts"],
  ["operations"],
  ["search", "scrape", "extract", "identity", "query", "export", "viewer"],
  ["board", "net", "config"],
  ["read", "text"],
  ["errors.ts", "progress.ts"],
];

const files = readdirSync("src", { recursive: true, encoding: "utf8" })
  .filter((path) => path.endsWith(".ts"))
  .map((path) => {
    const source = readFileSync(join("src", path), "utf8");
    const imports = [...source.matchAll(/(?:from |import\(|import |require\()"([^"]+)"/g)].map((match) => match[1]);
    const typeOnly = [...source.matchAll(/^import type [^;]+ from "([^"]+)"/gm)].map((match) => match[1]);
    return {
      path,
      area: path.split(sep)[0],
      source,
      imports,
      loads: imports.filter((name) => !typeOnly.includes(name)),
    };
  });

const layerOf = (area: string) => LAYERS.findIndex((layer) => layer.includes(area));
const offenders = (breaks: (file: (typeof files)[number]) => boolean) => files.filter(breaks).map(({ path }) => path);

it("imports point down the layers only", () => {
  expect(offenders(({ area }) => layerOf(area) < 0)).toEqual([]);
  const upward = files.flatMap(({ path, area, imports }) =>
    imports
      .filter((name) => name.startsWith("."))
      .map((name) => relative("src", join("src", dirname(path), name)))
      .filter((target) => layerOf(target.split(sep)[0]) < layerOf(area))
      .map((target) => `${path} imports ${target}`),
  );
  expect(upward).toEqual([]);
});

it("the pure layer does no I/O", () => {
  const io = /^(node:(fs|net|https?|child_process|worker_threads|dns|os)|undici)/;
  expect(
    offenders(({ area, loads }) => ["read", "text"].includes(area) && loads.some((name) => io.test(name))),
  ).toEqual([]);
});

it("only src/board runs SQL on a board", () => {
  expect(
    offenders(
      ({ area, source }) =>
        area !== "board" && /board\.db\.(?!write\b|rehearse\b|path\b)|\{ db \} = board/.test(source),
    ),
  ).toEqual([]);
});

it("only src/net opens sockets, but for the hosts that listen", () => {
  const sockets = /^(node:(https?|http2|tls|dns|dgram)|undici|impit)/;
  expect(
    offenders(({ area, loads }) => !["net", "hosts"].includes(area) && loads.some((name) => sockets.test(name))),
  ).toEqual([]);
});

it("only the command line touches the process's own state", () => {
  const ownsProcess = (path: string) => path.startsWith(join("hosts", "cli")) || path.endsWith(".entry.ts");
  const global = /process\.(exit\(|exitCode|chdir|stdout|on(ce)?\("SIG)|setGlobalDispatcher|console\.log/;
  expect(offenders(({ path, source }) => !ownsProcess(path) && global.test(source))).toEqual([]);
});
