export function isMailAddress(name: string): boolean {
  return /^[^\s@]+@[^\s@]+$/.test(name);
}

/** For a word in lower case: Петрович, Ivanovna. */
export function isPatronymic(key: string): boolean {
  return /..(?:[оеіє]вич|[оеіє]вн|ичн|[oe]vich|[oe]vn)(?:[аеуыі]|ем|ои|a)?$/.test(key);
}
