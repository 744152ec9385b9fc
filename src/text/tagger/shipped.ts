import { type Tagger, taggerFrom } from "./tagger.ts";
import { vocabularyFrom } from "./vocabulary.ts";
import { readWeights } from "./weights.ts";

let loading: Promise<Tagger> | undefined;

async function load(): Promise<Tagger> {
  const [vocabulary, model] = await Promise.all([
    import("./vocabulary.model.json", { with: { type: "json" } }),
    import("./weights.model.json", { with: { type: "json" } }),
  ]);
  return taggerFrom(vocabularyFrom(vocabulary.default), readWeights(model.default.weights));
}

/** The tagger that `npm run train:tagger` made, loaded on first use. */
export function shippedTagger(): Promise<Tagger> {
  loading ??= load();
  return loading;
}
