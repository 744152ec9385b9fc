/**
 * Like `Promise.all`, but rejects only after all have settled, so each can log its spending before the board closes.
 */
export async function allFinished<Result>(work: Promise<Result>[]): Promise<Result[]> {
  await Promise.allSettled(work);
  return Promise.all(work);
}
