import { chmodSync, cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { parse } from "smol-toml";
import { beforeAll, describe, expect, it } from "vitest";
import { packagePath } from "../src/config/package.ts";
import { SettingsFile } from "../src/config/sections/index.ts";
import { buildProgram } from "../src/hosts/cli/program.ts";
import * as library from "../src/index.ts";
import { cli, start } from "./support/cli.ts";
import { operate } from "./support/operations.ts";
import { scratchFolder } from "./support/scratch.ts";

const PAGES = [
  "README.md",
  "AGENTS.md",
  "templates/board/AGENTS.md",
  ...readdirSync("docs").map((name) => `docs/${name}`),
]
  .filter((path) => path.endsWith(".md"))
  .map((path) => {
    const text = readFileSync(path, "utf8");
    const blocks = [...text.matchAll(/^```(.*)\n([\s\S]*?)^```$/gm)].map(([, info, code]) => ({ info, code }));
    return { path, text, blocks, prose: text.replace(/^```[\s\S]*?^```$/gm, "") };
  });

const [demo, bin] = [scratchFolder(), scratchFolder()];

beforeAll(async () => {
  await cli(["demo", demo]);
  writeFileSync(join(bin, "corkboard"), `#!/bin/sh\nexec "${process.execPath}" "${packagePath("dist/cli.js")}" "$@"\n`);
  chmodSync(join(bin, "corkboard"), 0o755);
});

const isRun = ({ info }) => info === "sh" || info === "ts";

it.for(PAGES.filter(({ blocks }) => blocks.some(isRun)))(
  "the examples of $path run",
  { timeout: 180_000 },
  async ({ blocks }) => {
    const cwd = join(scratchFolder(), "corkboard-demo");
    cpSync(demo, cwd, { recursive: true });
    await operate(cwd, "trust");
    const steps = blocks.filter(isRun).map(({ info, code }, index) => {
      if (info === "sh") return code;
      writeFileSync(join(cwd, `../${index}.ts`), code);
      return `corkboard run "${join(cwd, `../${index}.ts`)}"`;
    });
    const env = { PATH: `${bin}${delimiter}${process.env.PATH}` };

    const { code, stderr } = await start("bash", ["-exo", "pipefail", "-c", steps.join("\n")], { cwd, env }).finished;

    expect(code, stderr).toBe(0);
  },
);

describe.for(PAGES)("$path", ({ path, text, blocks, prose }) => {
  it("shows only commands, flags and scripts that exist", () => {
    const program = buildProgram();
    const { scripts } = JSON.parse(readFileSync("package.json", "utf8"));
    const shown = [
      ...blocks.filter(({ info }) => info.startsWith("sh")).map(({ code }) => code),
      ...(prose.match(/`[^`]+`/g) ?? []),
    ];
    const unknown = [...shown.join("\n").matchAll(/(?:^|[ `(])corkboard ([a-z]+)([^\n|&#`]*)/gm)].flatMap(
      ([, name, rest]) => {
        const command = program.commands.find((each) => each.name() === name);
        if (!command) return [name];
        const flags = [program, command, ...command.commands].flatMap(({ options }) => options.map(({ long }) => long));
        return (rest.match(/(?<= )--[\w-]+/g) ?? []).filter((flag) => !flags.includes(flag) && flag !== "--help");
      },
    );
    expect(unknown).toEqual([]);
    expect((text.match(/(?<=npm run )[\w:-]+/g) ?? []).filter((name) => !(name in scripts))).toEqual([]);
  });

  it("shows only settings that are valid", () => {
    const settings = blocks
      .filter(({ info }) => info === "toml")
      .map(({ code }) => SettingsFile.safeParse(parse(code)));
    expect(settings.flatMap(({ error }) => error?.issues ?? [])).toEqual([]);
  });

  it("links only to files and headings that exist", () => {
    const anchorOf = (heading: string) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-");
    const broken = [...prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].filter(([, file, anchor]) => {
      const target = file ? join(dirname(path), file) : path;
      if (!existsSync(target)) return true;
      return (
        anchor &&
        !readFileSync(target, "utf8")
          .match(/(?<=^#+ ).*/gm)
          .map(anchorOf)
          .includes(anchor)
      );
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});

it("the docs name every export, and the README every page", () => {
  const textOf = (wanted: string) => PAGES.find(({ path }) => path === wanted).text;
  expect(Object.keys(library).filter((name) => !textOf("docs/use-the-library.md").includes(`\`${name}`))).toEqual([]);
  expect(readdirSync("docs").filter((name) => !textOf("README.md").includes(`(docs/${name})`))).toEqual([]);
});
