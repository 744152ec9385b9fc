const EDGE_LIST = "Save it as a CSV edge list with the columns source and target";

/** Text files that `import` does not read, and whose lines would otherwise pass for names. */
const SORTS: [sign: RegExp, what: string][] = [
  [/<(graphml|gexf)[\s>]/i, `a graph in GraphML or GEXF. ${EDGE_LIST}`],
  [/^\s*(strict\s+)?(di)?graph\b[^\n{[]*\s*\{/i, `a graph in Graphviz's DOT. ${EDGE_LIST}`],
  [/^\s*(Creator .*\s+)?graph\s*\[/, `a graph in GML. ${EDGE_LIST}`],
  [/^\*(vertices|network|arcs|edges)\b|^nodedef>/im, `a graph in Pajek's format or GDF. ${EDGE_LIST}`],
  [/^\s*(flowchart|graph) (LR|RL|TD|TB|BT)\b/, `a Mermaid chart. ${EDGE_LIST}`],
  [/^(.+\s(--?>|→|--)\s.+\n){2}/m, `links written with arrows. ${EDGE_LIST}`],
  [/^\s*BEGIN:VCALENDAR/i, "a calendar. Add it with `ingest`"],
  [/^@prefix\s|^PREFIX \w*:|^<https?:\S+> <https?:\S+> /m, `RDF. ${EDGE_LIST}`],
  [/^(CREATE TABLE|INSERT INTO|CREATE \(|MERGE \()/m, "SQL or Cypher. Export its tables as CSV"],
  [/^%0 \w.*\n+%\w /m, "references in EndNote's format. Export them as RIS or BibTeX"],
  [/^PMID- \d|^FN (Clarivate|Thomson|ISI)/m, "references from PubMed or Web of Science. Export them as RIS or BibTeX"],
  [/^(From \S+@\S+ |(Received|Return-Path|Message-ID|MIME-Version): )/im, "mail. Add it with `ingest`"],
  [/^(WEBVTT|1\n\d\d:\d\d:\d\d[,.]\d+ -->)/, "subtitles. Add it with `ingest`"],
  [/^\{\\rtf/, "a document, not a table. Add it with `ingest`"],
  [/^\s*(- )?(name|id|label|source|from): \S.*\n\s*(- )?\w+: /m, "YAML. Save it as JSON or CSV"],
  [/^\[\[\w+\]\]\n\w+ = /m, "TOML. Save it as JSON or CSV"],
];

/** What a text seems to be, with advice, if it is of a sort that cannot be imported. */
export function otherSortOf(text: string): string | undefined {
  const lines = text.slice(0, 4000).split("\n");
  const head = lines.map((line) => line.slice(0, 300)).join("\n");
  return SORTS.find(([sign]) => sign.test(head))?.[1];
}
