/** The first line of every saved research report, by which `ingest` knows to keep it off a board. */
export const REPORT_MARK = "<!-- corkboard: a research service wrote this report. It is not evidence. -->";
