import { readFileSync } from "node:fs";
import type { Command } from "commander";
import { packagePath } from "../../src/config/package.ts";
import { PROVIDER_NAMES } from "../../src/config/sections/search.ts";
import { buildProgram } from "../../src/hosts/cli/program.ts";
import { openApiDocument } from "../../src/hosts/http/openapi.ts";
import * as library from "../../src/index.ts";
import type { FieldSchema } from "../../src/operations/describe.ts";
import { publishedSchema } from "../../src/operations/json-schema.ts";
import { QUEUES } from "../../src/operations/queues.ts";
import { actionOf, OPERATIONS } from "../../src/operations/table.ts";
import { listTools } from "../../src/operations/tools.ts";
import { listSettings } from "./settings.ts";

export const SURFACE_FILE = packagePath("test/fixtures/surface.txt");

/** The fields of a schema at every depth, and the values that an enum allows. */
function namesIn(schema: FieldSchema, path: string): string[] {
  const fields = Object.entries(schema.properties ?? {});
  return [
    ...(schema.enum ?? []).map((choice) => `${path}=${choice}`),
    ...fields.flatMap(([name, field]) => [`${path}.${name}`, ...namesIn(field, `${path}.${name}`)]),
    ...[...(schema.anyOf ?? []), ...(schema.items ? [schema.items] : [])].flatMap((inner) => namesIn(inner, path)),
  ];
}

function commandNames(command: Command, path: string): string[] {
  return [
    path,
    ...command.options.map(({ long }) => `${path} ${long}`),
    ...command.registeredArguments.map((argument, index) => `${path} <${index + 1}:${argument.name()}>`),
    ...command.commands.flatMap((inner) => commandNames(inner, `${path} ${inner.name()}`)),
  ];
}

/** Names that only the source text has: types, error codes and pi's commands. */
function namesInSource(path: string, part: RegExp, name: RegExp): string[] {
  const parts = readFileSync(packagePath(path), "utf8").match(part) ?? [];
  return parts.flatMap((text) => [...text.matchAll(name)].map(([, found = ""]) => found));
}

/** Every public name, one a line. */
export function surface(): string[] {
  const types = namesInSource("src/index.ts", /export type \{[^}]*\}|\btype \w+/g, /([A-Z]\w+)/g);
  const lines = [
    ...Object.keys(library).map((name) => `export ${name}`),
    ...types.map((name) => `type ${name}`),
    ...namesInSource("src/errors.ts", /type ErrorCode =[^;]*/g, /"(\w+)"/g).map((name) => `error ${name}`),
    ...namesInSource("src/hosts/pi/pi.entry.ts", /type Command =[^;]*/g, /"(\w+)"/g).map(
      (name) => `pi /corkboard-${name}`,
    ),
    ...commandNames(buildProgram(), "command corkboard"),
    ...listTools().flatMap(({ name, operations }) => operations.map((each) => `tool ${name} ${actionOf(each)}`)),
    ...Object.keys((openApiDocument() as { paths: object }).paths).map((path) => `route ${path}`),
    ...OPERATIONS.flatMap((operation) => [
      ...namesIn(publishedSchema(operation.input, "input"), `argument ${actionOf(operation)}`),
      ...namesIn(publishedSchema(operation.output, "output"), `result ${actionOf(operation)}`),
    ]),
    ...QUEUES.map(({ name }) => `queue ${name}`),
    ...PROVIDER_NAMES.map((name) => `provider ${name}`),
    ...listSettings().flatMap(({ key, schema }) => [`setting ${key}`, ...namesIn(schema, `setting ${key}`)]),
  ];
  return [...new Set(lines)].sort();
}

export function promisedSurface(): string[] {
  return readFileSync(SURFACE_FILE, "utf8").split(/\r?\n/).filter(Boolean);
}
