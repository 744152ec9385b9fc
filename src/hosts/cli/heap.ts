import { setFlagsFromString } from "node:v8";

/** Changing a flag makes V8 refuse its cache of compiled code, so a short command is left alone. */
const AFTER_MS = 2000;

/** V8 lets its heap grow to four times what is in use before it collects, which on a large board is over 1 GiB. */
export function limitHeapGrowth(): void {
  if (!process.versions.bun) setTimeout(() => setFlagsFromString("--heap-growing-percent=50"), AFTER_MS).unref();
}
