import { writeFileSync } from "node:fs";
import { homePath } from "../../src/config/home.ts";
import type { ModelPrompt } from "./model-server.ts";
import { readPlainly } from "./reading-model.ts";
import { sendHtml, sendJson, serve } from "./server.ts";

const PAGES = {
  geneva: [
    "The summer at Geneva",
    "Percy Shelley met Lord Byron beside the lake in May 1816. The weather that year was so cold and wet that the party spent many evenings indoors, reading ghost stories aloud.",
    "Lord Byron paid John Polidori to travel with him as his doctor. The arrangement did not outlast the summer, and the doctor went on alone over the Alps to Italy.",
  ],
  debts: [
    "A philosopher's debts",
    "Percy Shelley paid William Godwin large sums over several years, most of them borrowed at ruinous rates against an inheritance that never came to him.",
    "The money went into a publishing business for children's books in Skinner Street, which was seldom solvent and which failed at last in 1825.",
  ],
  vampyre: [
    "The first vampire story",
    "John Polidori published his tale in a London magazine in April 1819, where it appeared under another and far more famous name than his own.",
    "Three years earlier, John Polidori met Mary Wollstonecraft Godwin, who began a novel of her own in the same weeks and the same company.",
  ],
};

export const FIRST_NAMES = ["Percy Shelley", "Lord Byron", "William Godwin"];

/** Answers what corkboard asks a model: it knows no aliases, and reads plainly. */
export function worldModel(prompt: ModelPrompt) {
  if (!prompt.system.startsWith("You list aliases")) return readPlainly(prompt);
  return { nodes: [...prompt.user.matchAll(/"nodeId":"([^"]+)"/g)].map(([, nodeId]) => ({ nodeId, aliases: [] })) };
}

/** Three sites and a stand-in for Serper on loopback, named in the user's settings. */
export async function serveWorld() {
  const sites = await Promise.all(
    Object.entries(PAGES).map(async ([name, [title, ...paragraphs]]) => {
      const html = `<html><title>${title}</title><article><h1>${title}</h1><p>${paragraphs.join("</p><p>")}</p></article></html>`;
      const site = await serve(({ url }, response) =>
        sendHtml(response, html, url.pathname === `/${name}` ? 200 : 404),
      );
      return {
        ...site,
        hit: { title, link: `${site.url}/${name}`, snippet: paragraphs[0] },
        text: paragraphs.join(" "),
      };
    }),
  );
  const serper = await serve(({ body }, response) => {
    const names = JSON.parse(body).q.match(/[A-Z][a-z]+ [A-Z][a-z]+/g) ?? [];
    // The last page ranks only for its own subject, so that it takes a second round to find.
    const found = sites.filter(({ text }, at) =>
      names.every((name) => (at < 2 ? text.includes(name) : text.startsWith(name))),
    );
    sendJson(response, { organic: found.map(({ hit }) => hit) });
  });
  const settings = `[search]\nproviders = ["serper"]\n[providers.serper]\napi_key = "serper-test-key"\nbase_url = "${serper.url}"
    [network]\nallow = ["127.0.0.1"]\n[rate_limits]\nper_site_request_wait_s = 0\nrequests_rps = 1000\n`;
  writeFileSync(homePath("config.toml"), settings);
  return {
    serper,
    sites,
    requestCount: () => [serper, ...sites].reduce((sum, { requests }) => sum + requests.length, 0),
  };
}

/** Runs one operation through some host, and gives its output. */
export type Caller = (action: string, input?: object) => Promise<ReturnType<typeof JSON.parse>>;

/** Works the loop as an agent would, until every queue is empty. Gives the number of rounds. */
export async function growUntilDone(call: Caller): Promise<number> {
  for (let round = 1; round <= 6; round++) {
    for (const step of ["aliases", "search", "scrape", "extract"]) await call(step);
    const names = (await call("triage", { queue: "unpromotedCandidates" })).items.map(({ name }) => name);
    if (names.includes("John Polidori")) await call("promote", { names: ["John Polidori"] });
    else if (names.length > 0) await call("reject", { names });
    const { queues } = await call("coverage");
    if (Object.values(queues).every((count) => count === 0)) return round;
  }
  throw new Error(`the queues did not drain: ${JSON.stringify((await call("coverage")).queues)}`);
}
