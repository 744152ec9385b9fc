import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { expect, it } from "vitest";
import { packagePath } from "../../src/config/package.ts";
import { lines, pdf } from "../read/files.ts";
import { at, build, scanOf } from "../read/pdf/build.ts";
import { type ProcessOptions, start } from "../support/cli.ts";
import { PI, startPi } from "../support/pi.ts";
import { readPlainly } from "../support/reading-model.ts";
import { scratchFolder } from "../support/scratch.ts";
import { serveWorld } from "../support/world.ts";

export const MINUTES = 60_000;
const MACHINE_NODE = process.env.MACHINE_NODE ?? process.execPath;
/** Under Node 20 SQLite may be compiled. Optimising it takes minutes, and one warning takes most of what is left. */
const QUICK_COMPILE = { CFLAGS: "-O0 -Wno-misleading-indentation", CXXFLAGS: "-O0" };

/** A user's shell with this Node: nothing of the checkout is on its PATH, and only npm's own settings carry over. */
function shellWith(node: string) {
  const path = process.env.PATH.split(delimiter).filter((folder) => !folder.includes("node_modules"));
  const scriptSettings = Object.keys(process.env).filter((name) =>
    /^npm_(package|lifecycle|config_(local_prefix|prefix))|^(NODE|INIT_CWD|NODE_ENV)$/.test(name),
  );
  return {
    ...Object.fromEntries(scriptSettings.map((name) => [name, undefined])),
    PATH: [dirname(node), ...path].join(delimiter),
    npm_config_userconfig: process.env.npm_config_userconfig ?? join(homedir(), ".npmrc"),
    npm_config_cache: process.env.npm_config_cache ?? join(homedir(), ".npm"),
    npm_config_prefer_offline: "true",
    JOBS: "max",
  };
}

export async function run(command: string, args: string[], options: ProcessOptions): Promise<string> {
  const { code, stdout, stderr } = await start(command, args, options).finished;
  expect(code, `${command} ${args.join(" ")}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

const LIBRARY_USE = `import { Corkboard, fetchPage, listMemos, readPage, verify } from "corkboard";
const board = await Corkboard.open("corkboard-demo");
const fetched = await fetchPage(process.argv[2] ?? "");
const paper = await readPage(Uint8Array.from(${JSON.stringify([...pdf([lines("It closed in 1848.")])])}));
const page = await readPage(new TextEncoder().encode("<title>Soho</title><p>It opened in 1766.</p>"));
console.log(JSON.stringify({ quoted: listMemos(board).filter((memo) => memo.evidence.length > 0).length > 10, ok: (await verify(board)).ok, title: page.title, fetched: fetched.title, pdf: paper.text }));
board.close();`;

const SCAN_USE = `import { readFileSync } from "node:fs";
import { Corkboard, getFodder, ingest, readPage } from "corkboard";
globalThis.fetch = undefined;
console.log((await readPage(readFileSync("scan.pdf"))).text);
const board = await Corkboard.open("corkboard-demo");
console.log(getFodder(board, (await ingest(board, ["scan.pdf"])).sources[0].fodderId).text);
board.close();`;

/** Installs the package outside the checkout in each way, and runs the main job. `source` is read as each test starts. */
export function testInstallsFrom(source: { npm: string; pi: string }): void {
  it.for([
    ["the checkout's Node", process.execPath],
    ["the machine's own Node", MACHINE_NODE],
  ])(
    "npm installs it under %s, and the demo and the library work",
    { timeout: 8 * MINUTES },
    async ([_which, node]) => {
      const options = { cwd: scratchFolder(), env: shellWith(node) };
      writeFileSync(join(options.cwd, "package.json"), '{ "type": "module" }');
      await run("npm", ["install", source.npm], { ...options, env: { ...options.env, ...QUICK_COMPILE } });

      expect(await run(join(options.cwd, "node_modules/.bin/corkboard"), ["demo"], options)).toMatch(
        /“.*Boulton.*”.*corkboard\.html/s,
      );
      writeFileSync(join(options.cwd, "use.mjs"), LIBRARY_USE);
      const { sites } = await serveWorld();
      expect(JSON.parse(await run(node, ["use.mjs", sites[0].hit.link], options))).toEqual({
        quoted: true,
        ok: true,
        title: "Soho",
        pdf: "It closed in 1848.",
        fetched: sites[0].hit.title,
      });

      // No system tesseract, and nothing fetched.
      writeFileSync(
        join(options.cwd, "scan.pdf"),
        build([{ draw: "", picture: await scanOf(at(72, 400, "It burned in 1849.", { size: 13 })) }]),
      );
      const alone = { ...options, env: { ...options.env, PATH: "", CORKBOARD_OFFLINE: "1" } };
      writeFileSync(join(options.cwd, "scan.mjs"), SCAN_USE);
      expect(await run(node, ["scan.mjs"], alone)).toBe("It burned in 1849.\n".repeat(2));

      writeFileSync(join(options.cwd, "typed.ts"), `${LIBRARY_USE}\n// @ts-expect-error\nlistMemos(board)[0].nothing;`);
      const types = ["--typeRoots", packagePath("node_modules/@types"), "--types", "node"];
      const tsc = [
        packagePath("node_modules/typescript/bin/tsc"),
        "typed.ts",
        "--noEmit",
        "--strict",
        "--skipLibCheck",
        "--module",
        "nodenext",
        ...types,
      ];
      await run(process.execPath, tsc, options);
    },
  );

  it("pi installs it, and makes memos that quote their source", { timeout: 5 * MINUTES }, async () => {
    const [home, cwd] = [scratchFolder(), scratchFolder()];
    const env = shellWith(process.execPath);
    await run(process.execPath, [PI, "install", source.pi], { cwd, env: { ...env, HOME: home } });
    writeFileSync(join(cwd, "note.md"), "# A note\n\nJames Watt met Matthew Boulton in 1768.");
    const pi = await startPi({ cwd, home, env, args: [], read: readPlainly });

    await pi.call("corkboard_edit", { action: "init", dir: "engines" });
    await pi.call("corkboard_edit", { action: "add", names: ["James Watt", "Matthew Boulton"] });
    await pi.call("corkboard_edit", { action: "ingest", paths: ["note.md"] });

    expect((await pi.call("corkboard_extract")).text).toMatch(/: met .*“James Watt met Matthew Boulton in 1768\.”/s);
    expect((await pi.call("corkboard_query", { action: "view" })).isError).toBe(false);
    expect(pi.agentRequests[0].system).toContain("grow the board");

    // The runbook's way to the command line, for someone with nothing on their PATH.
    const cli = (await pi.call("corkboard_triage", { action: "doctor" })).text.match(/command line: node "(.*)"/)[1];
    const snippet = readFileSync(join(cwd, "engines/AGENTS.md"), "utf8").match(/```ts\n(.*?)```/s)[1];
    writeFileSync(join(cwd, "engines/script.ts"), snippet);
    expect(cli.startsWith(home) && existsSync(cli)).toBe(true);
    expect(await run(process.execPath, [cli, "run", "script.ts"], { cwd: join(cwd, "engines"), env })).toContain(
      "James Watt met",
    );
    expect((await pi.quit()).code).toBe(0);
  });
}
