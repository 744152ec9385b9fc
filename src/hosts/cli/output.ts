import { redact } from "../../config/secrets.ts";

// JSON.stringify does not escape these control characters, and terminals act on them.
const TERMINAL_CONTROLS = /[\u007f-\u009f\u202a-\u202e\u2066-\u2069]/g;

export function printJson(value: unknown): void {
  const json = redact(JSON.stringify(value, null, process.stdout.isTTY ? 2 : undefined));
  const safe = json.replace(TERMINAL_CONTROLS, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`);
  process.stdout.write(`${safe}\n`);
}

export function shellWord(word: string): string {
  return /^[\w./:=@-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
