import { addFodder, addMemo, addNode, type Corkboard } from "../../src/index.ts";

// Everything here is made up.
const NODES = {
  person: ["Ada Quill", "Bram Oakhollow", "Cora Vantree", "Dov Marrowby", "Edda Pike", "Finn Tallow", "Gus Nettlebed"],
  company: ["Tidewater Dredging", "Gull Holdings", "Saltmarsh Bank"],
  public_body: ["Harbour Authority", "Exampleton Council"],
};

const SOURCES = {
  gazette: ["https://gazette.example/harbour-contract", "The harbour contract nobody bid for"],
  courier: ["https://courier.example/dredging", "Dredging firm's quiet backers"],
  audit: ["https://audit.example/report", "Report of the district auditor"],
  letter: ["file:letters/reply.txt", "A reply to the editor"],
};

// Source, targets, kind, date, stance and quote.
const MEMOS = `
gazette|Ada Quill,Harbour Authority|chaired|2016-03||Ada Quill took the chair of the Harbour Authority in March 2016.
audit|Ada Quill,Harbour Authority|chaired|2016-04||From April 2016 the Harbour Authority met under Ada Quill.
courier|Ada Quill,Harbour Authority|chaired|2016||Nothing moved at the Harbour Authority unless its chair, Ada Quill, had signed for it.
gazette|Ada Quill,Bram Oakhollow|married|2011-06-18||Ada Quill married Bram Oakhollow on 18 June 2011, a fact missing from her declaration of interests.
courier|Bram Oakhollow,Gull Holdings|owned|2017||Bram Oakhollow has owned every share of Gull Holdings since 2017.
audit|Bram Oakhollow,Gull Holdings|owned|||The register gives Bram Oakhollow as sole owner of Gull Holdings.
courier|Gull Holdings,Tidewater Dredging|owned|2018-01||Gull Holdings bought Tidewater Dredging in January 2018 for one pound.
gazette|Harbour Authority,Tidewater Dredging|paid|2019-02-04||On 4 February 2019 the Harbour Authority paid Tidewater Dredging the first of nine instalments.
audit|Harbour Authority,Tidewater Dredging|paid|||We found no tender for the sums that the Harbour Authority paid to Tidewater Dredging.
gazette|Tidewater Dredging,Cora Vantree|paid|2019-09|alleged|Two former clerks say that Tidewater Dredging paid Cora Vantree in cash in September 2019.
letter|Tidewater Dredging,Cora Vantree|paid||denied|Cora Vantree has never received a penny from Tidewater Dredging.
audit|Cora Vantree,Exampleton Council|led|2014||Cora Vantree has led Exampleton Council since 2014.
audit|Exampleton Council,Harbour Authority|funded|2018||In 2018 Exampleton Council doubled its grant to the Harbour Authority.
letter|Cora Vantree,Bram Oakhollow|met|2020|denied|Nor did Cora Vantree meet Bram Oakhollow in 2020, or at any other time.
courier|Saltmarsh Bank,Gull Holdings|lent_to|2017-11||Saltmarsh Bank lent Gull Holdings the money in November 2017.
courier|Dov Marrowby,Saltmarsh Bank|worked_for|2012||Dov Marrowby, who approved the loan, joined Saltmarsh Bank in 2012.
gazette|Dov Marrowby,Ada Quill|advised|2018|alleged|Dov Marrowby is said to have advised Ada Quill throughout 2018.
audit|Edda Pike,Harbour Authority|audited|2021-05||Edda Pike began her audit of the Harbour Authority in May 2021.
courier|Finn Tallow,Tidewater Dredging|worked_for|2015||Finn Tallow had been a skipper for Tidewater Dredging since 2015.
|Edda Pike,Finn Tallow|met|2021||`
  .trim()
  .split("\n")
  .map((line) => line.split("|"));

const BETWEEN = " The papers were kept in a locked room above the fish market.\n\nFew people had asked to see them. ";

/** A small investigation with claims, allegations, denials, dates, an unsourced memo and a node with no link. */
export async function fillHarbourBoard(board: Corkboard) {
  for (const [kind, names] of Object.entries(NODES)) {
    for (const name of names)
      addNode(board, { name, meta: { kind }, aliases: name === "Ada Quill" ? ["Mrs Oakhollow"] : [] });
  }
  const fodderIds = new Map();
  for (const [key, [url, title]] of Object.entries(SOURCES)) {
    const text = MEMOS.flatMap((memo) => (memo[0] === key ? [memo[5]] : [])).join(BETWEEN);
    fodderIds.set(key, (await addFodder(board, { url, title, text })).fodderId);
  }
  for (const [source, targets, kind, date, stance, quote] of MEMOS) {
    addMemo(board, {
      targetNodeIds: targets.split(","),
      meta: date ? { kind, date } : { kind },
      stance: stance || "stated",
      evidence: source ? [{ fodderId: fodderIds.get(source), quote }] : [],
    });
  }
}
