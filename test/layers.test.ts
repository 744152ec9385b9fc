import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { expect, it } from "vitest";

/** From the top down. A file may import from its own layer and those below. */
const LAYERS = [
  ["hosts"],
  ["index.ts"],
  ["operations"],
  ["web", "viewer", "export", "aliases", "registers", "extract", "analysis"],
  ["scrape"],
  ["search"],
  ["import", "models"],
  ["board", "net", "config"],
  ["read", "text"],
  ["ocr"],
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

const edges = files.flatMap(({ path, imports }) =>
  imports
    .filter((name) => name.startsWith("."))
    .map((name) => ({ from: path, to: relative("src", join("src", dirname(path), name)) })),
);

/** Each import that lies on a cycle between sibling folders, however many folders the cycle passes through. */
function folderCycles(imports: typeof edges) {
  const crossings = imports.flatMap(({ from, to }) => {
    const [a, b] = [from, to].map((path) => path.split(sep).slice(0, -1));
    const depth = a.findIndex((name, i) => name !== b[i]);
    if (depth < 0 || depth >= b.length) return [];
    const [start, end] = [a, b].map((names) => names.slice(0, depth + 1).join(sep));
    return [{ start, end, text: `${from} imports ${to}` }];
  });
  const reachableFrom = (folder: string) => {
    const reached = new Set([folder]);
    for (const next of reached) for (const { start, end } of crossings) if (start === next) reached.add(end);
    return reached;
  };
  return crossings.filter(({ start, end }) => reachableFrom(end).has(start)).map(({ text }) => text);
}

it("imports point down the layers only", () => {
  expect(offenders(({ area }) => layerOf(area) < 0)).toEqual([]);
  expect(edges.filter(({ from, to }) => layerOf(to.split(sep)[0]) < layerOf(from.split(sep)[0]))).toEqual([]);
});

it("no sibling folders import each other, at any depth", () => {
  expect(folderCycles(edges)).toEqual([]);
});

it("the cycle check sees a cycle through three nested folders, and no other import", () => {
  const edge = (from: string, to: string) => ({ from: join(from), to: join(to) });
  const cycle = [edge("x/a/1.ts", "x/b/deep/2.ts"), edge("x/b/2.ts", "x/c/3.ts"), edge("x/c/3.ts", "x/a/4.ts")];
  const others = [edge("x/a/1.ts", "x/5.ts"), edge("x/5.ts", "x/a/1.ts"), edge("x/a/1.ts", "y/6.ts")];
  expect(folderCycles([...cycle, ...others])).toHaveLength(3);
  expect(folderCycles([...cycle.slice(1), ...others])).toEqual([]);
});

it("every INSERT names its columns, but for format 1's migration, which must not change", () => {
  const unnamed = /\bINTO\s+[\w.${}"]+\s+(VALUES|SELECT)\b/;
  const released = join("board", "format", "v1");
  expect(offenders(({ path, source }) => !path.startsWith(released) && unnamed.test(source))).toEqual([]);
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
        area !== "board" && /board\.db\.(?!read\b|write\b|rehearse\b|path\b)|\{ db \} = board/.test(source),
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
