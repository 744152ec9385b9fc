import { exec } from "node:child_process";
import { CorkboardError } from "../errors.ts";
import type { Settings } from "./settings.ts";

const COMMAND_TIME_LIMIT_MS = 5000;
// Replacing anything shorter would mangle ordinary words, and no service issues such a key.
const SHORTEST_SECRET = 6;
const VARIABLE_NAME = /^[A-Z][A-Z0-9]*(_[A-Z0-9]+)+$/;

const commandKeys = new Map<string, Promise<string>>();
const secrets = new Set<string>();
let anySecret: RegExp | undefined;

const OTHER_SPELLINGS: Record<string, string[]> = {
  "&": ["&amp;"],
  "<": ["&lt;"],
  ">": ["&gt;"],
  '"': ["&quot;"],
  "'": ["&apos;"],
  " ": ["\\+"],
  "+": [" "],
};

/** A pattern for one character as it may come back: plain, or escaped for a URL (even twice), JSON or HTML. */
function anySpelling(character: string): string {
  if (/[A-Za-z\d]/.test(character)) return character;
  const hex = (number: number): string => {
    return number
      .toString(16)
      .padStart(2, "0")
      .replace(/[a-f]/g, (digit) => `[${digit}${digit.toUpperCase()}]`);
  };
  const point = character.codePointAt(0) ?? 0;
  const inUrl = [...Buffer.from(character)].map((byte) => `%(?:25)?${hex(byte)}`).join("");
  const escaped = [inUrl, `&#0{0,3}${point};`, `&#x0{0,3}${hex(point)};`, `\\\\u0{0,2}${hex(point)}`];
  return `(?:${[...escaped, ...(OTHER_SPELLINGS[character] ?? []), `\\\\?\\u{${point.toString(16)}}`].join("|")})`;
}

/** From now on `redact` removes it, also as it appears in a URL, JSON, HTML or Base64. */
export function rememberSecret(secret: string): string {
  if (secret.length < SHORTEST_SECRET || secrets.has(secret)) return secret;
  secrets.add(secret).add(Buffer.from(secret).toString("base64").replace(/=+$/, ""));
  anySecret = undefined;
  return secret;
}

export function redact(text: string): string {
  if (secrets.size === 0) return text;
  // The longest goes first, since one secret may begin with another.
  anySecret ??= new RegExp(
    [...secrets]
      .sort((a, b) => b.length - a.length)
      .map((secret) => [...secret].map(anySpelling).join(""))
      .join("|"),
    "gu",
  );
  return text.replace(anySecret, "[key]");
}

function runKeyCommand(command: string, setting: string): Promise<string> {
  const key = new Promise<string>((resolve, reject) => {
    exec(command, { timeout: COMMAND_TIME_LIMIT_MS, killSignal: "SIGKILL" }, (error, stdout) => {
      if (!error && stdout.trim()) return resolve(stdout.trim());
      commandKeys.delete(command);
      // Neither the command nor its output is shown: either may hold the key.
      const cause = error?.killed ? "took over 5 s" : error ? `exited with ${error.code}` : "printed nothing";
      reject(new CorkboardError("invalid_config", `The command in ${setting} ${cause}.`));
    }).stdin?.end();
  });
  commandKeys.set(command, key);
  return key;
}

function keySource(settings: Settings, provider: string, variables: readonly string[]): string | undefined {
  const fromEnvironment = [`SEARCH_${provider.toUpperCase()}_API_KEY`, ...variables].find((name) => {
    return process.env[name]?.trim();
  });
  const source = fromEnvironment ?? settings.providers[provider]?.api_key?.trim();
  return !source || isUnsetVariable(source) ? undefined : source;
}

function isUnsetVariable(source: string): boolean {
  return VARIABLE_NAME.test(source) && !process.env[source]?.trim();
}

/** The key that a setting gives as a variable's name, a "!command" or the key itself. */
export async function readKey(source: string, setting: string): Promise<string> {
  if (isUnsetVariable(source)) throw new CorkboardError("invalid_config", `The variable in ${setting} is not set.`);
  if (!source.startsWith("!")) return rememberSecret(process.env[source]?.trim() || source);
  const command = source.slice(1);
  return rememberSecret(await (commandKeys.get(command) ?? runKeyCommand(command, setting)));
}

/** Whether `resolveKey` has anything to try. Runs no command. */
export function hasKey(settings: Settings, provider: string, variables: readonly string[]): boolean {
  return keySource(settings, provider, variables) !== undefined;
}

/** A provider's key, from its usual `variables` or from `providers.NAME.api_key`. */
export async function resolveKey(
  settings: Settings,
  provider: string,
  variables: readonly string[],
): Promise<string | undefined> {
  const source = keySource(settings, provider, variables);
  return source === undefined ? undefined : readKey(source, `providers.${provider}.api_key`);
}
