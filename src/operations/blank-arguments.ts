/**
 * Whether a value stands for "not given". Some models fill in every argument that a tool offers. This file has no
 * imports, because pi loads it at start-up.
 */
function isBlank(value: unknown): boolean {
  if (Array.isArray(value)) return value.every((item) => item === "");
  return value === null || value === undefined || (typeof value === "string" && value.trim() === "");
}

export function withoutBlanks(given: object): Record<string, unknown> {
  return Object.fromEntries(Object.entries(given).filter(([, value]) => !isBlank(value)));
}
