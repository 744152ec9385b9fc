import { exec } from "node:child_process";
import { CorkboardError } from "../errors.ts";
import type { Settings } from "./settings.ts";

const COMMAND_TIME_LIMIT_MS = 5000;
// Replacing anything shorter would mangle ordinary words, and no service issues such a key.
const SHORTEST_SECRET = 6;
const VARIABLE_NAME = /^[A-Z][A-Z0-9]*(_[A-Z0-9]+)+$/;

const commandKeys = new Map<string, Promise<string>>();
const secretForms = new Set<string>();

/** From now on `redact` removes it, also as it appears in a URL, JSON or Base64. */
export function rememberSecret(secret: string): string {
  if (secret.length >= SHORTEST_SECRET) {
    const base64 = Buffer.from(secret).toString("base64").replace(/=+$/, "");
    const inJson = JSON.stringify(secret).slice(1, -1);
    const inUrl = encodeURIComponent(secret);
    const inUrls = [
      inUrl,
      inUrl.replaceAll("%2F", "/"),
      encodeURI(secret),
      new URLSearchParams({ k: secret }).toString().slice(2),
    ];
    const inLowerHex = inUrls.map((form) => form.replace(/%../g, (code) => code.toLowerCase()));
    const inNestedUrl = encodeURIComponent(inUrl);
    for (const form of [secret, ...inUrls, ...inLowerHex, inNestedUrl, inJson, inJson.replaceAll("/", "\\/"), base64]) {
      secretForms.add(form);
    }
  }
  return secret;
}

export function redact(text: string): string {
  let clean = text;
  for (const form of secretForms) clean = clean.replaceAll(form, "[key]");
  return clean;
}

function runKeyCommand(command: string, provider: string): Promise<string> {
  const key = new Promise<string>((resolve, reject) => {
    exec(command, { timeout: COMMAND_TIME_LIMIT_MS, killSignal: "SIGKILL" }, (error, stdout) => {
      if (!error && stdout.trim()) return resolve(stdout.trim());
      commandKeys.delete(command);
      // Neither the command nor its output is shown: either may hold the key.
      const cause = error?.killed ? "took over 5 s" : error ? `exited with ${error.code}` : "printed nothing";
      reject(new CorkboardError("invalid_config", `The command in providers.${provider}.api_key ${cause}.`));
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
  return !source || (VARIABLE_NAME.test(source) && !process.env[source]?.trim()) ? undefined : source;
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
  if (source === undefined) return undefined;
  if (!source.startsWith("!")) return rememberSecret(process.env[source]?.trim() || source);
  const command = source.slice(1);
  return rememberSecret(await (commandKeys.get(command) ?? runKeyCommand(command, provider)));
}
