interface ShownSentence {
  number: number;
  text: string;
  /** The entities listed for its document. */
  entities: string[];
}

/** The numbered sentences of an extraction prompt. */
function sentencesIn(user: string): ShownSentence[] {
  return user.split(/^# Document /m).flatMap((document) => {
    const entities = [...document.matchAll(/^- (.+?)(?: \(.*\))?$/gm)].map((match) => match[1]);
    return [...document.matchAll(/^\[(\d+)\] (.*)$/gm)].map(([, number, text]) => ({
      number: Number(number),
      text,
      entities,
    }));
  });
}

export function numberOf(user: string, words: string): number {
  const sentence = sentencesIn(user).find(({ text }) => text.includes(words));
  if (!sentence) throw new Error(`"${words}" was not sent to the model`);
  return sentence.number;
}

/**
 * A stand-in that understands one sort of sentence, "Full Name verb Full Name", with these verbs. Each gives
 * a memo, and a name that is not listed is a candidate too. It shows that our side works, and nothing about any model.
 */
export function readPlainly({ user }: { user: string }) {
  const memos = [];
  const candidates = [];
  const name = "[A-Z][a-z]+(?: [A-Z][a-z]+)+";
  for (const { number, text, entities } of sentencesIn(user)) {
    for (const [, from, kind, to] of text.matchAll(new RegExp(`(${name}) (met|married|taught|paid) (${name})`, "g"))) {
      const strangers = [from, to].filter((each) => !entities.includes(each));
      candidates.push(...strangers.map((each) => ({ name: each, kind: "person", sentence: number })));
      const fields = [{ name: "summary", value: `${from} ${kind} ${to}.` }];
      memos.push({ sentences: [number], targets: [from, to], kind, stance: "stated", fields });
    }
  }
  return { memos, candidates };
}
