import { type LanguageModel, NO_USAGE } from "../src/models/model.ts";

export interface Sent {
  calls: number;
  textChars: number;
  promptChars: number;
}

/** A model that counts what it is sent, and finds nothing. */
export function countingModel(): { model: LanguageModel; sent: Sent } {
  const sent = { calls: 0, textChars: 0, promptChars: 0 };
  const model: LanguageModel = {
    id: "counter",
    price: { input: 0, output: 0, cacheRead: 0, cacheWrite: 0 },
    async complete({ system, user, jsonSchema }) {
      sent.calls++;
      sent.textChars += user.length;
      sent.promptChars += system.length + JSON.stringify(jsonSchema).length;
      return { text: '{"memos":[]}', stop: "done", usage: NO_USAGE };
    },
  };
  return { model, sent };
}
