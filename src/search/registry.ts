import type { Provider } from "./provider.ts";
import { arxiv } from "./providers/arxiv.ts";
import { brave } from "./providers/brave.ts";
import { claude } from "./providers/claude.ts";
import { claudeCode } from "./providers/claude-code.ts";
import { cloudflare } from "./providers/cloudflare.ts";
import { codex } from "./providers/codex.ts";
import { crawl4ai } from "./providers/crawl4ai.ts";
import { crossref } from "./providers/crossref.ts";
import { custom } from "./providers/custom.ts";
import { duckduckgo } from "./providers/duckduckgo.ts";
import { exa } from "./providers/exa.ts";
import { exaKeyless } from "./providers/exa-keyless.ts";
import { firecrawl, firecrawlKeyless } from "./providers/firecrawl.ts";
import { gemini } from "./providers/gemini.ts";
import { github } from "./providers/github.ts";
import { jina } from "./providers/jina.ts";
import { langsearch } from "./providers/langsearch.ts";
import { linkup } from "./providers/linkup.ts";
import { local } from "./providers/local.ts";
import { marginalia } from "./providers/marginalia.ts";
import { ollama } from "./providers/ollama.ts";
import { openai } from "./providers/openai.ts";
import { openalex } from "./providers/openalex.ts";
import { parallel } from "./providers/parallel.ts";
import { perplexity } from "./providers/perplexity.ts";
import { searchapi } from "./providers/searchapi.ts";
import { searxng } from "./providers/searxng.ts";
import { serper } from "./providers/serper.ts";
import { tavily, tavilyKeyless } from "./providers/tavily.ts";
import { valyu } from "./providers/valyu.ts";
import { websearchapi } from "./providers/websearchapi.ts";
import { wikipedia } from "./providers/wikipedia.ts";
import { you, youKeyless } from "./providers/you.ts";

/** Within a tier and a mode, providers are asked in this order. */
export const PROVIDERS: Provider[] = [
  searxng,
  custom,
  duckduckgo,
  exaKeyless,
  tavilyKeyless,
  firecrawlKeyless,
  youKeyless,
  langsearch,
  ollama,
  marginalia,
  tavily,
  exa,
  brave,
  linkup,
  parallel,
  firecrawl,
  websearchapi,
  serper,
  you,
  jina,
  valyu,
  searchapi,
  perplexity,
  claude,
  openai,
  gemini,
  codex,
  claudeCode,
  wikipedia,
  openalex,
  crossref,
  arxiv,
  github,
  local,
  cloudflare,
  crawl4ai,
];
