import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import type { Corkboard } from "../board/corkboard.ts";
import { homePath } from "../config/home.ts";
import { userCodeLoader } from "../config/user-code.ts";
import { CorkboardError, messageOf } from "../errors.ts";
import { withDeadline } from "../net/abort.ts";
import { oneLine } from "../text/printable.ts";
import { isWebUrl } from "../text/url.ts";
import { validate } from "../text/validate.ts";

const TIME_LIMIT_MS = 30_000;
const CHANNEL = "corkboard:hooks";

const Body = z.union([z.string(), z.custom<Uint8Array>((value) => value instanceof Uint8Array)]);
const RESULTS = {
  beforeFetch: z.object({
    url: z.string().refine(isWebUrl, "expected a web address").optional(),
    headers: z.record(z.string(), z.string()).optional(),
    skip: z.string().optional(),
  }),
  afterFetch: z.object({ body: Body.optional(), contentType: z.string().optional() }),
  afterExtract: z.object({
    title: z.string().optional(),
    text: z.string().optional(),
    markdown: z.string().optional(),
  }),
  summarize: z.string(),
};

interface Inputs {
  beforeFetch: { url: string; headers: Record<string, string> };
  afterFetch: { url: string; status: number; contentType?: string; body: Uint8Array };
  afterExtract: { url: string; title: string; text: string; markdown: string };
  summarize: { url: string; title: string; markdown: string; prompt?: string };
}
type Stage = keyof Inputs;
type Result<Name extends Stage> = z.output<(typeof RESULTS)[Name]>;

/**
 * User code that runs at each stage of fetching the pages that `match`. Every handler is optional, and returning
 * nothing changes nothing. A handler that throws or takes over 30 s is skipped, with a note in the page's report.
 */
export type FetchHook = {
  /** A host, or a pattern with `*` such as "*.example.org/news/*". Absent: every page. */
  match?: string | RegExp | (string | RegExp)[];
} & { [Name in Stage]?: (input: Inputs[Name]) => Result<Name> | undefined | Promise<Result<Name> | undefined> };

export interface EventBus {
  emit(channel: string, data: unknown): void;
}

const Pattern = z.union([z.string(), z.instanceof(RegExp)]);
const Handler = z.custom((value) => typeof value === "function", "expected a function").optional();
const HookShape = z.strictObject({
  match: z.union([Pattern, z.array(Pattern)]).optional(),
  beforeFetch: Handler,
  afterFetch: Handler,
  afterExtract: Handler,
  summarize: Handler,
});

function checked(given: unknown, what: string): FetchHook[] {
  return [given].flat().map((hook) => validate(HookShape, hook, what, "invalid_config") as FetchHook);
}

async function hooksIn(folder: string): Promise<FetchHook[]> {
  const names = existsSync(folder)
    ? readdirSync(folder).filter((name) => /^[^.].*(?<!\.d)\.[cm]?[jt]s$/.test(name))
    : [];
  const hooks: FetchHook[] = [];
  for (const path of names.sort().map((name) => join(folder, name))) {
    const module = await userCodeLoader()
      .import<{ default?: unknown }>(path)
      .catch((error: unknown) => {
        throw new CorkboardError("invalid_config", `The hook ${path} does not load: ${oneLine(messageOf(error), 300)}`);
      });
    hooks.push(...checked(module.default ?? { ...module }, `The hook ${path}`));
  }
  return hooks;
}

/** The user's hooks, then a trusted board's, then those that other pi extensions offer when asked. */
export async function loadHooks(board?: Corkboard, events?: EventBus): Promise<FetchHook[]> {
  const hooks = await hooksIn(homePath("hooks"));
  if (board?.trusted) hooks.push(...(await hooksIn(join(board.dir, "hooks"))));
  events?.emit(CHANNEL, { register: (hook: unknown) => void hooks.push(...checked(hook, "The hook")) });
  return hooks;
}

export function matchesUrl(pattern: string | RegExp, url: string): boolean {
  if (typeof pattern !== "string") return url.search(pattern) >= 0;
  const { host, hostname, pathname, search } = new URL(url);
  const source = pattern.replace(/[.+?^${}()|[\]\\]/g, "\\$&").replace(/\*+/g, ".*");
  // A star in the host must not run on into the path, where anyone can write a name.
  const anchored = source.replace(/^(.*:\/\/)?[^/]+(?=\/|$)/, (start) =>
    pattern.startsWith("*/") ? start : start.replace(/\.\*(?=.)/g, "[^/]*"),
  );
  const hosts = [host, hostname].flatMap((name) => [name, name.replace(/^www\./, "")]);
  const forms = [url, ...hosts, ...hosts.map((name) => name + pathname + search)];
  return forms.some((form) => new RegExp(`^${anchored}$`, "i").test(form));
}

/** The hooks for one page. One that throws or times out is skipped, with a note. */
export class PageHooks {
  readonly notes: string[] = [];
  readonly #hooks: FetchHook[];
  readonly #signal: AbortSignal | undefined;

  constructor(hooks: FetchHook[], url: string, signal: AbortSignal | undefined) {
    this.#hooks = hooks.filter(({ match = "*" }) => [match].flat().some((pattern) => matchesUrl(pattern, url)));
    this.#signal = signal;
  }

  /** Yields each hook's result. `input` is called again for each hook, so it sees what earlier hooks changed. */
  async *run<Name extends Stage>(stage: Name, input: () => Inputs[Name]): AsyncGenerator<Result<Name>> {
    for (const hook of this.#hooks) {
      const handler = hook[stage] as ((input: Inputs[Name]) => unknown) | undefined;
      if (!handler) continue;
      try {
        const limit = { ms: TIME_LIMIT_MS, what: "It", signal: this.#signal };
        const result = await withDeadline(limit, async () => handler(input()));
        if (result !== undefined && result !== null)
          yield validate(RESULTS[stage], result, "Its result") as Result<Name>;
      } catch (error) {
        if (this.#signal?.aborted) throw error;
        this.notes.push(`A ${stage} hook failed: ${oneLine(messageOf(error), 200)}`);
      }
    }
  }
}
