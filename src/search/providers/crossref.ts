import { listAt, rowsAt, textAt } from "../json.ts";
import type { Provider, ResultLink } from "../provider.ts";

function linkTo(work: unknown): ResultLink {
  const authors = listAt(work, "author").map((author) => {
    return [textAt(author, "given"), textAt(author, "family", "name")].filter(Boolean).join(" ");
  });
  const dateParts = listAt(work, "issued.date-parts.0").filter(Number.isInteger);
  const doi = textAt(work, "DOI");
  return {
    url: textAt(work, "URL") ?? (doi ? `https://doi.org/${doi}` : ""),
    title: textAt(work, "title.0"),
    snippet: textAt(work, "abstract") ?? authors.join(", "),
    date: dateParts.map((part) => String(part).padStart(2, "0")).join("-") || undefined,
  };
}

export const crossref: Provider = {
  name: "crossref",
  tier: "free",
  specialist: true,
  modes: ["research"],
  rps: 1,
  search: {
    filters: ["since", "until"],
    maxCount: 100,
    async run({ query, count, since, until }, call) {
      const limits = [call.native.filter, since && `from-pub-date:${since}`, until && `until-pub-date:${until}`];
      const reply = await call.get("https://api.crossref.org/works", {
        "query.bibliographic": query,
        rows: count,
        filter: limits.filter(Boolean).join(",") || undefined,
        mailto: call.settings.search.contact?.match(/[^\s<>:/]+@[^\s<>/]+/)?.[0],
      });
      return { hits: rowsAt(reply, "message.items").map(linkTo) };
    },
  },
};
