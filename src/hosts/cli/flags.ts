import { Argument, type Command, InvalidArgumentError, Option } from "commander";
import { defaultText, type Field, type FieldSchema, fieldsOf } from "../../operations/describe.ts";
import type { Operation } from "../../operations/operation.ts";

function kebab(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

function takesText(schema: FieldSchema): boolean {
  return schema.type === "string" || (schema.anyOf ?? []).some(takesText);
}

/** One word of the command line as a value of this type. Anything with a structure is written as JSON. */
function parseValue(text: string, schema: FieldSchema): unknown {
  if (schema.type === "number" || schema.type === "integer") {
    if (!text.trim() || Number.isNaN(Number(text))) throw new InvalidArgumentError("It must be a number.");
    return Number(text);
  }
  if (schema.type === "string" || (takesText(schema) && !/^\s*[[{]/.test(text))) return text;
  if (schema.type === "array" && !/^\s*\[/.test(text)) return text.split(",").map((part) => part.trim());
  try {
    return JSON.parse(text);
  } catch {
    throw new InvalidArgumentError('It must be JSON, such as \'{"kind": "person"}\'.');
  }
}

/** A list flag adds one item per use. Unless its items are strings, it also accepts a whole JSON array. */
function parserFor({ schema }: Field): (text: string, previous: unknown) => unknown {
  const { items } = schema;
  if (!items || schema.prefixItems) return (text) => parseValue(text, schema);
  return (text, previous) => {
    const value = parseValue(text, items);
    const isWholeList = Array.isArray(value) && (items.type !== "array" || value.every(Array.isArray));
    return [...(Array.isArray(previous) ? previous : []), ...(isWholeList ? value : [value])];
  };
}

function helpOf({ schema }: Field): string {
  const choices = schema.enum ?? schema.items?.enum;
  return `${schema.description ?? ""}${choices ? ` One of: ${choices.join(", ")}.` : ""}${defaultText(schema)}`;
}

function placeholder(schema: FieldSchema): string {
  if (schema.type === "array" && schema.items?.type === "array") return "a,b";
  if (schema.items && !schema.prefixItems) return placeholder(schema.items);
  if (schema.type === "number" || schema.type === "integer") return "n";
  return takesText(schema) ? "value" : "json";
}

/** The flag for a field, without its dashes. */
export function flagOf(operation: Operation, field: Field): string {
  return operation.cli?.flags?.[field.name] ?? kebab(field.name);
}

function optionsFor(flag: string, field: Field): Option[] {
  const { schema } = field;
  if (schema.type === "boolean") {
    const negative = new Option(`--no-${flag}`, `Turn this off: ${schema.description ?? ""}`);
    const onByDefault = schema.default === true;
    return [new Option(`--${flag}`, helpOf(field)).hideHelp(onByDefault), negative.hideHelp(!onByDefault)];
  }
  const commas = schema.items?.type === "array" ? ' Where a name has a comma, give its id, or JSON: ["a","b"].' : "";
  const help = `${helpOf(field)}${commas}${schema.items ? " May be repeated." : ""}`;
  return [
    new Option(`--${flag} <${placeholder(schema)}>`, help)
      .argParser(parserFor(field))
      .makeOptionMandatory(field.required),
  ];
}

/** Gives a command its operation's arguments and flags. The function returned reads them back after parsing. */
export function addFields(
  command: Command,
  operation: Operation,
): () => { input: Record<string, unknown>; board?: string } {
  const fields = fieldsOf(operation);
  const positional = operation.cli?.positional ?? [];
  for (const name of positional) {
    const field = fields.find((candidate) => candidate.name === name);
    const word = `${kebab(name)}${field?.schema.items ? "..." : ""}`;
    if (!field) command.argument("[dir]", "The board's folder.");
    else
      command.addArgument(
        new Argument(field.required ? `<${word}>` : `[${word}]`, helpOf(field)).argParser(parserFor(field)),
      );
  }
  const attributes = new Map<string, string>();
  for (const field of fields.filter(({ name }) => !positional.includes(name))) {
    for (const option of optionsFor(flagOf(operation, field), field)) {
      command.addOption(option);
      attributes.set(field.name, option.attributeName());
    }
  }
  return () => {
    const entries: [string, unknown][] = [
      ...positional.map((name, index): [string, unknown] => [name, command.processedArgs[index]]),
      ...[...attributes].map(([name, attribute]): [string, unknown] => [name, command.getOptionValue(attribute)]),
    ];
    const given = entries.filter(([, value]) => value !== undefined && !(Array.isArray(value) && value.length === 0));
    const { board, ...input } = Object.fromEntries(given);
    return { input, board: typeof board === "string" ? board : undefined };
  };
}
