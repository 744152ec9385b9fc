import type { Operation } from "./operation.ts";

function pluralsOf(name: string): string[] {
  return [`${name}s`, `${name}es`, name.replace(/y$/, "ies")];
}

/**
 * Accepts `url: x` for `urls: [x]`, and the reverse. Some actions take one value and others a list, and a model that
 * guesses wrong would waste a turn.
 */
export function matchSingularOrPlural(operation: Operation, given: Record<string, unknown>): Record<string, unknown> {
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

/**
 * Drops `0`, `false` and `{}` where the operation cannot take them. A model that fills in every argument sends those,
 * also for the arguments of the tool's other actions.
 */
export function withoutFillers(operation: Operation, given: Record<string, unknown>): Record<string, unknown> {
  const isFiller = ([name, value]: [string, unknown]): boolean => {
    if (value !== 0 && value !== false && JSON.stringify(value) !== "{}") return false;
    const { shape } = operation.input;
    return !Object.hasOwn(shape, name) || !shape[name].safeParse(value).success;
  };
  return Object.fromEntries(Object.entries(given).filter((entry) => !isFiller(entry)));
}
