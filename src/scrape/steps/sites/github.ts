import { z } from "zod";
import { plural } from "../../../text/printable.ts";
import { ProblemError } from "../../problem.ts";
import { type PageFetch, parseJsonReply, type Retrieved, textReply } from "../../step.ts";
import { askService, type Site, unescaped } from "./site.ts";

const API = "https://api.github.com/repos";
const JSON_TYPE = "application/vnd.github+json";
const COMMENTS_A_PAGE = 100;
const MOST_COMMENTS = 500;
// These first parts of a path are GitHub's own pages, not owners.
const NOT_AN_OWNER =
  /^(orgs|users|topics|collections|sponsors|marketplace|features|settings|about|trending|apps|search)$/;

const Post = z.object({
  user: z.object({ login: z.string() }).nullish(),
  created_at: z.string().optional(),
  body: z.string().nullish(),
});
const Issue = Post.extend({ title: z.string(), state: z.string().optional(), comments: z.int().optional() });
const Entries = z.array(z.object({ name: z.string(), type: z.string() }));

async function askApi<Value>(pageFetch: PageFetch, path: string, schema: z.ZodType<Value>): Promise<Value> {
  const value = parseJsonReply(await askService(pageFetch, "github", `${API}/${path}`, JSON_TYPE), schema);
  if (value === undefined) throw new ProblemError("bad_reply", "GitHub's API gave an unexpected reply.");
  return value;
}

function markdownPage(pageFetch: PageFetch, markdown: string, facts: Retrieved["facts"]): Retrieved {
  return { ...textReply(pageFetch.url, markdown, "text/markdown"), vouched: true, facts };
}

async function readme(pageFetch: PageFetch, repository: string): Promise<Retrieved> {
  const { body } = await askService(
    pageFetch,
    "github",
    `${API}/${repository}/readme`,
    "application/vnd.github.raw+json",
  );
  return markdownPage(pageFetch, Buffer.from(body).toString(), { title: repository });
}

async function file(pageFetch: PageFetch, repository: string, path: string[]): Promise<Retrieved> {
  const reply = await askService(
    pageFetch,
    "github",
    `https://raw.githubusercontent.com/${repository}/${path.join("/")}`,
  );
  const title = `${repository}: ${unescaped(path.slice(1).join("/"))}`;
  // This host serves every file as plain text, so an HTML reply must be an interstitial page.
  const vouched = !reply.headers.get("content-type")?.includes("html");
  return { ...reply, url: pageFetch.url, vouched, facts: { title } };
}

async function folder(pageFetch: PageFetch, repository: string, [ref, ...path]: string[]): Promise<Retrieved> {
  const entries = await askApi(pageFetch, `${repository}/contents/${path.join("/")}?ref=${ref}`, Entries);
  const lines = entries.map(({ name, type }) => {
    const address = [
      "https://github.com",
      repository,
      type === "dir" ? "tree" : "blob",
      ref,
      ...path,
      encodeURIComponent(name),
    ];
    return `- [${name.replace(/[[\]\\_*<]/g, "\\$&")}${type === "dir" ? "/" : ""}](<${address.join("/")}>)`;
  });
  return markdownPage(pageFetch, lines.join("\n"), { title: `${repository}: ${unescaped(path.join("/"))}/` });
}

async function thread(pageFetch: PageFetch, repository: string, number: string): Promise<Retrieved> {
  const issue = await askApi(pageFetch, `${repository}/issues/${number}`, Issue);
  const { title, state, comments: count = COMMENTS_A_PAGE } = issue;
  const posts: z.infer<typeof Post>[] = [issue];
  for (let page = 1; (page - 1) * COMMENTS_A_PAGE < Math.min(count, MOST_COMMENTS); page++) {
    const query = `per_page=${COMMENTS_A_PAGE}&page=${page}`;
    posts.push(...(await askApi(pageFetch, `${repository}/issues/${number}/comments?${query}`, z.array(Post))));
  }
  const sections = posts.map(({ user, created_at, body }) => {
    return `## ${[user?.login ?? "ghost", created_at?.slice(0, 10)].filter(Boolean).join(", ")}\n\n${body ?? ""}`;
  });
  const markdown = [`# ${title}`, `${repository} #${number}${state ? `, ${state}` : ""}`, ...sections].join("\n\n");
  const note =
    count > MOST_COMMENTS ? `These are the first ${MOST_COMMENTS} of ${plural(count, "comment")}.` : undefined;
  return { ...markdownPage(pageFetch, markdown, { title, date: issue.created_at?.slice(0, 10) }), note };
}

function getterFor(
  repository: string,
  [kind, ...rest]: string[],
): ((pageFetch: PageFetch) => Promise<Retrieved>) | undefined {
  const [number = ""] = rest;
  if (kind === undefined) return (pageFetch) => readme(pageFetch, repository);
  if ((kind === "blob" || kind === "raw") && rest.length > 1) return (pageFetch) => file(pageFetch, repository, rest);
  if (kind === "tree" && rest.length > 0) return (pageFetch) => folder(pageFetch, repository, rest);
  const isThread = (kind === "issues" || kind === "pull") && rest.length === 1 && /^\d+$/.test(number);
  return isThread ? (pageFetch) => thread(pageFetch, repository, number) : undefined;
}

/** A repository's README, a file, a folder's listing, or an issue or pull request with its comments. */
export const github: Site = {
  name: "github",
  source({ host, pathname }) {
    const [owner = "", name, ...rest] = pathname.split("/").filter(Boolean);
    if (!/^(www\.)?github\.com$/.test(host) || !name || NOT_AN_OWNER.test(owner)) return undefined;
    const get = getterFor(`${owner}/${name.replace(/\.git$/, "")}`, rest);
    return (
      get &&
      async function* (pageFetch) {
        yield await get(pageFetch);
      }
    );
  },
};
