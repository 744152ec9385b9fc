import { canonicalUrl } from "./links.ts";
import type { ResultLink } from "./provider.ts";
import type { Hit } from "./results.ts";

const RANK_CONSTANT = 60;

function isRicher(text: string | undefined, than: string | undefined): text is string {
  return (text?.length ?? 0) > (than?.length ?? 0);
}

/** Reciprocal rank fusion. A page found twice keeps the longest of each text. Ties go to the earlier provider. */
export function fuse(rankings: { provider: string; hits: ResultLink[] }[]): Hit[] {
  const fused = new Map<string, Hit>();
  for (const { provider, hits } of rankings) {
    for (const [index, { url, title, snippet, date, text, partialText, sitelinks }] of hits.entries()) {
      const key = canonicalUrl(url);
      const hit = fused.get(key) ?? { url, title: "", snippet: "", providers: [], score: 0 };
      fused.set(key, hit);
      if (hit.providers.includes(provider)) continue;
      hit.providers.push(provider);
      hit.score += 1 / (RANK_CONSTANT + index + 1);
      if (url.startsWith("https:") && hit.url.startsWith("http:")) hit.url = url;
      if (isRicher(title, hit.title)) hit.title = title;
      if (isRicher(snippet, hit.snippet)) hit.snippet = snippet;
      // The whole of a page beats a longer part of it.
      const isBetter = hit.text && !partialText !== !hit.partialText ? !partialText : isRicher(text, hit.text);
      if (text && isBetter) Object.assign(hit, { text, textProvider: provider, partialText: partialText || undefined });
      if (sitelinks?.length) hit.sitelinks ??= sitelinks;
      if (date) hit.date ??= date;
    }
  }
  return [...fused.values()].sort((a, b) => b.score - a.score);
}
