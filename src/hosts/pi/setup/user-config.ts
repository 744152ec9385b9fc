import { existsSync, readFileSync, realpathSync } from "node:fs";
import { parse, stringify } from "smol-toml";
import { writeFileAtomically } from "../../../config/files.ts";
import { homePath } from "../../../config/home.ts";
import { checkSettings, readSettingsFile, type TomlTable } from "../../../config/settings-file.ts";
import { decodeText } from "../../../read/decode.ts";
import { canonicalJson, isPlainObject } from "../../../text/hash.ts";

export type SettingValue = string | number | boolean | string[] | undefined;

function withValue(table: TomlTable, [key = "", ...below]: string[], value: SettingValue): TomlTable {
  const inner = table[key];
  return { ...table, [key]: below.length > 0 ? withValue(isPlainObject(inner) ? inner : {}, below, value) : value };
}

/** Changes, adds or removes one line of TOML. Correct only if the file uses plain [section] headings. */
function withLine(source: string, path: string[], value: SettingValue): string {
  const key = path.at(-1) ?? "";
  const heading = `[${path.slice(0, -1).join(".")}]`;
  const written = value === undefined ? [] : [stringify({ [key]: value }).trim()];
  const lines = source.trimEnd().split(/\r?\n/);
  const start = lines.findIndex((line) => line.trim().startsWith(heading));
  if (start < 0) return `${[...lines, "", heading, ...written].join("\n").trimStart()}\n`;
  const found = lines.findIndex((line, at) => at > start && new RegExp(`^\\s*(\\[|${key}\\s*=)`).test(line));
  const isSet = found >= 0 && !lines[found]?.trim().startsWith("[");
  return `${lines.toSpliced(isSet ? found : start + 1, isSet ? 1 : 0, ...written).join("\n")}\n`;
}

function parsesTo(source: string, table: TomlTable): boolean {
  try {
    return canonicalJson(parse(source)) === canonicalJson(table);
  } catch {
    return false;
  }
}

function userSettings(): TomlTable {
  return readSettingsFile(homePath("config.toml"));
}

/**
 * Sets or, with no value, removes a setting in the user's own config.toml, never a board's. Comments stay where the
 * line can be changed in place. Otherwise the file is written anew, and the old one kept as config.toml.bak.
 */
export function saveSetting(path: string[], value: SettingValue): void {
  const named = homePath("config.toml");
  const file = existsSync(named) ? realpathSync(named) : named;
  const table = withValue(userSettings(), path, value);
  checkSettings(JSON.parse(JSON.stringify(table)), () => "Not saved");
  const source = existsSync(file) ? decodeText(readFileSync(file)).text : "";
  const edited = withLine(source, path, value);
  const isInPlace = parsesTo(edited, table);
  if (!isInPlace) writeFileAtomically(`${named}.bak`, source, { mode: 0o600 });
  writeFileAtomically(file, isInPlace ? edited : stringify(table), { mode: 0o600 });
}
