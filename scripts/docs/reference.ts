import type { Command } from "commander";
import { PROVIDER_NAMES } from "../../src/config/sections/search.ts";
import { flagOf } from "../../src/hosts/cli/flags.ts";
import { GROUP_HEADINGS } from "../../src/hosts/cli/operation-command.ts";
import { buildProgram } from "../../src/hosts/cli/program.ts";
import { defaultText, type FieldSchema, fieldsOf, typeText } from "../../src/operations/describe.ts";
import { publishedSchema } from "../../src/operations/json-schema.ts";
import type { Operation } from "../../src/operations/operation.ts";
import { QUEUES } from "../../src/operations/queues.ts";
import { actionOf, OPERATIONS } from "../../src/operations/table.ts";
import { listTools } from "../../src/operations/tools.ts";
import { listSettings } from "./settings.ts";

const INTRODUCTION = `# Reference

<!-- Written by \`npm run docs\` from the operation table. Do not edit. -->

Each operation is a command (\`corkboard NAME\`), an action of a tool in pi and MCP, and a route (\`POST /api/NAME\`), with
the same arguments and result. The library is in [use-the-library.md](use-the-library.md).

Every command takes \`--board DIR\` and \`--json\`. Results go to stdout and progress to stderr. The exit code is 0 when
done (also with nothing to do, or with some items failed), 1 when everything tried failed, 2 for wrong usage, and 130
after Ctrl-C. With \`--json\`, an error is \`{ "error": { "code", "message" } }\`. A flag for a list may be repeated, and
one for an object takes JSON.`;

const SETTINGS = `## Settings

Call arguments beat the environment, which beats the board's \`config.toml\`, which beats the user's. The user's is in
\`CORKBOARD_HOME\`, by default the platform's config folder (\`~/.config/corkboard\` on Linux). \`[budget] max_usd\` is
\`CORKBOARD_BUDGET_MAX_USD\` in the environment, and so on. Of several values for a **cap**, the lowest wins. A
**privileged** setting has no effect in a board that is not [trusted](security.md#trust), nor has a **path** that leaves
its folder. \`CORKBOARD_OFFLINE=1\` refuses every address but loopback.`;

const code = (text: string): string => `\`${text}\``;

function table(headings: string[], rows: string[][]): string {
  const line = (cells: string[]): string => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  return rows.length === 0 ? "" : [headings, headings.map(() => "---"), ...rows].map(line).join("\n");
}

function meaning(schema: FieldSchema): string {
  return `${schema.description ?? ""}${defaultText(schema)}`.trim();
}

function operationSection(operation: Operation): string[] {
  const { name, summary, tool, localOnly, cli } = operation;
  const rows = fieldsOf(operation).map((field) => {
    const position = cli?.positional?.indexOf(field.name) ?? -1;
    return [
      `${code(field.name)}${field.required ? " (required)" : ""}`,
      position < 0 ? code(`--${flagOf(operation, field)}`) : `argument ${position + 1}`,
      code(typeText(field.schema)),
      meaning(field.schema),
    ];
  });
  const action = tool && `${code(`corkboard_${tool}`)}, action ${code(actionOf(operation))}.`;
  const result = typeText(publishedSchema(operation.output, "output"));
  return [
    `### ${name}`,
    [summary, localOnly ? "Command line only." : action].filter(Boolean).join(" "),
    table(["Argument", "Command line", "Type", "Meaning"], rows),
    `Result: ${code(result)}`,
  ];
}

function commandSection(command: Command): string[] {
  const rows = [
    ...command.registeredArguments.map((argument) => [code(argument.name().toUpperCase()), argument.description]),
    ...command.options.map((option) => [code(option.flags), option.description]),
  ];
  return [`### ${command.name()}`, `${command.description()} Command line only.`, table(["Argument", "Meaning"], rows)];
}

function groupSections(): string[] {
  const others = buildProgram().commands.filter((command) => {
    return !OPERATIONS.some(({ name }) => name.split(" ")[0] === command.name());
  });
  return Object.entries(GROUP_HEADINGS).flatMap(([group, heading]) => [
    `## ${heading.slice(0, -1)}`,
    ...OPERATIONS.filter((operation) => operation.group === group).flatMap(operationSection),
    ...others.filter((command) => command.helpGroup() === heading).flatMap(commandSection),
  ]);
}

function settingRows(): string[][] {
  const [first] = PROVIDER_NAMES;
  const repeated = PROVIDER_NAMES.slice(1).map((name) => `rate_limits.${name}_rps`);
  return listSettings()
    .filter(({ key }) => !repeated.includes(key))
    .map(({ key, schema, marks }) => [
      code(key.replace(`${first}_rps`, "NAME_rps")),
      code(typeText(schema)),
      `${meaning(schema)}${marks.length > 0 ? ` (${marks.join(", ")})` : ""}`,
    ]);
}

/** The text of docs/reference.md. */
export function reference(): string {
  const tools = listTools().map(({ name, operations }) => [code(name), operations.map(actionOf).join(", ")]);
  const parts = [
    INTRODUCTION,
    "## Tools",
    "Each also takes `board`, a folder, and `help: true`, which explains the arguments that its schema leaves out.",
    table(["Tool", "Actions"], tools),
    "## Queues",
    "`triage QUEUE` lists one, and `coverage` counts them all.",
    table(
      ["Queue", "Holds"],
      QUEUES.map(({ name, summary }) => [code(name), summary]),
    ),
    ...groupSections(),
    SETTINGS,
    table(["Key", "Type", "Meaning"], settingRows()),
  ];
  return `${parts.filter(Boolean).join("\n\n")}\n`;
}
