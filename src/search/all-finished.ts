/** As `Promise.all`, but it fails only once all have ended: each has spending to log before its board may close. */
export async function allFinished<Result>(work: Promise<Result>[]): Promise<Result[]> {
  await Promise.allSettled(work);
  return Promise.all(work);
}
