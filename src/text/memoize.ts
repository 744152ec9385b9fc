const MAX_ENTRIES = 50_000;

/** A pure function that keeps its recent answers: one name is compared with many. Callers must not change them. */
export function memoize<Result>(work: (text: string) => Result): (text: string) => Result {
  const answers = new Map<string, Result>();
  return (text) => {
    const known = answers.get(text);
    if (known !== undefined) return known;
    if (answers.size >= MAX_ENTRIES) answers.clear();
    const answer = work(text);
    answers.set(text, answer);
    return answer;
  };
}
