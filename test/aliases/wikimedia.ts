import { sendJson, serve } from "../support/server.ts";

const ITEMS = [
  {
    id: "Q1",
    label: "Lord Byron",
    description: "English poet (1788–1824)",
    aliases: ["George Gordon Byron"],
    title: "Lord Byron",
  },
  { id: "Q2", label: "Lord Byron", description: "painting by Thomas Phillips" },
  { id: "Q3", label: "Lord Byron's Dream", description: "a longer name with the same start" },
  { id: "Q4", label: "John Murray", description: "Scottish oceanographer (1841–1914)", aliases: ["Sir John Murray"] },
  {
    id: "Q5",
    label: "John Murray",
    description: "British publisher (1778–1843)",
    aliases: ["John Murray II"],
    links: ["Q1"],
  },
  { id: "Q6", label: "John Murray", description: "Wikimedia disambiguation page" },
  { id: "Q7", label: "Claire Clairmont", description: "English diarist", mul: ["Clara Clairmont"] },
  { id: "Q8", label: "Leigh Hunt", description: "English essayist", title: "Leigh Hunt" },
  { id: "Q9", label: "Hobhouse", description: "town in South Africa", aliases: ["Poortjie"] },
];
const REDIRECTS = {
  "Lord Byron": [
    { title: "Baron Byron of Rochdale" },
    { title: "Boatswain", fragment: "Animals" },
    { title: "Byron (poet)" },
  ],
  "Leigh Hunt": [{ title: "James Henry Leigh Hunt" }],
};

function entityOf(id) {
  const item = ITEMS.find((each) => each.id === id);
  if (!item) return { id, missing: "" };
  const terms = (names = []) => names.map((value) => ({ value }));
  return {
    id,
    labels: { en: { value: item.label } },
    aliases: item.aliases || item.mul ? { en: terms(item.aliases), mul: terms(item.mul) } : [],
    sitelinks: item.title ? { enwiki: { title: item.title } } : [],
    claims: {
      P1: (item.links ?? []).map((id) => ({ mainsnak: { datavalue: { value: { id } } } })),
      P2: [{ mainsnak: {} }],
    },
  };
}

function answer(query: URLSearchParams) {
  if (query.get("action") === "wbsearchentities") {
    const found = ITEMS.filter(({ label }) => label.toLowerCase().startsWith(query.get("search").toLowerCase()));
    return { search: found.map(({ id, label, description }) => ({ id, label, description, match: { text: label } })) };
  }
  if (query.get("action") === "wbgetentities") {
    return {
      entities: Object.fromEntries(
        query
          .get("ids")
          .split("|")
          .map((id) => [id, entityOf(id)]),
      ),
    };
  }
  const titles = query.get("titles").split("|");
  return { query: { pages: titles.map((title) => ({ title, redirects: REDIRECTS[title] })) } };
}

/** Stand-ins for Wikidata and Wikipedia. A function in `faults` answers in a site's place, unless it gives false. */
export async function serveWikimedia() {
  const faults = { wikidata: undefined, wikipedia: undefined };
  const site = (name) =>
    serve(({ url }, response) => faults[name]?.(response) || sendJson(response, answer(url.searchParams)));
  const [wikidata, wikipedia] = [await site("wikidata"), await site("wikipedia")];
  const config = `[providers.wikidata]\nbase_url = "${wikidata.url}"\n[providers.wikipedia]\nbase_url = "${wikipedia.url}"\n`;
  return { wikidata, wikipedia, faults, config };
}
