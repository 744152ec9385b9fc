export function isMailAddress(name: string): boolean {
  return /^[^\s@]+@[^\s@]+$/.test(name);
}

/** For a word in lower case: Петрович, Ivanovna. */
export function isPatronymic(key: string): boolean {
  return /..(?:[оеіє]вич|(?<=^ил)ьич|(?<=кузь|фо)мич|(?<=лу)кич|(?<=ники)тич|[оеіє]вн|ичн|[oe]vich|[oe]vn)(?:[аеуыі]|ем|ои|a)?$/.test(
    key,
  );
}
