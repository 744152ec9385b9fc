import type { Operation } from "./operation.ts";

function pluralsOf(name: string): string[] {
  return [`${name}s`, `${name}es`, name.replace(/y$/, "ies")];
}

/**
 * A tool's actions differ in whether they take one thing or several, and a model that guesses wrong pays for a turn. So
 * `url: x` stands for `urls: [x]`, and the other way round.
 */
export function inGrammaticalNumber(operation: Operation, given: Record<string, unknown>): Record<string, unknown> {
  const known = Object.keys(operation.input.shape);
  const free = known.filter((name) => !(name in given));
  const entries = Object.entries(given).map(([name, value]) => {
    if (known.includes(name)) return [name, value];
    const several = free.find((other) => pluralsOf(name).includes(other));
    if (several) return [several, [value]];
    const one = free.find((other) => pluralsOf(other).includes(name));
    return one && Array.isArray(value) && value.length === 1 ? [one, value[0]] : [name, value];
  });
  return Object.fromEntries(entries);
}
