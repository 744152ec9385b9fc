import type { Step } from "../../step.ts";
import { arxiv } from "./arxiv.ts";
import { doi } from "./doi.ts";
import { github } from "./github.ts";
import { googleDocs } from "./google-docs.ts";
import type { Site } from "./site.ts";
import { wikipedia } from "./wikipedia.ts";

const SITES: Site[] = [wikipedia, github, googleDocs, arxiv, doi];

/** The steps that site handlers offer for an address, as their first choice or their last. */
export function siteSteps(url: string, part: "source" | "lastResort"): Step[] {
  return SITES.flatMap((site) => {
    const get = site[part]?.(new URL(url));
    return get ? { name: site.name, setting: "sites", get } : [];
  });
}
