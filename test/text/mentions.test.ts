import { describe, expect, test } from "vitest";
import { buildNameIndex, findMentions } from "../../src/text/mentions.ts";
import { byron, filler, godwin, hunt, keats, mary, node, percy } from "./nodes.ts";

/** The text with each mention written as [words=ids]. */
function marked(text, nodes, about) {
  let result = text;
  for (const { start, end, nodeIds } of findMentions(text, buildNameIndex(nodes), about).mentions.toReversed()) {
    result = `${result.slice(0, start)}[${text.slice(start, end)}=${nodeIds.join("|")}]${result.slice(end)}`;
  }
  return result;
}

function cases(nodes, lines) {
  test.each(lines)("%s", (line) => {
    expect(marked(line.replace(/\[([^=\]]+)=[^\]]+\]/g, "$1"), nodes)).toBe(line);
  });
}

describe("people with no aliases", () => {
  cases(
    [percy, byron, godwin, keats],
    [
      "[Shelley=percy] met [Byron=byron]'s doctor; the Byronic hero came later.",
      "[P. B. Shelley=percy], [Percy Shelley=percy], [Mr. Shelley=percy] and [PERCY BYSSHE SHELLEY=percy] are one.",
      "Mrs. Shelley, Sir Timothy Shelley, Lady Byron and Mary Godwin were there.",
      "[Shelley=percy] wrote to Sir Timothy Shelley. [Shelley=percy] had no reply.",
      "[Percy Shelley=percy] was the father of Percy Florence Shelley and the grandson of Sir Bysshe Shelley.",
      "Mary Shelley wrote a novel. Shelley was eighteen.",
      "[Lord Byron=byron] was the grandson of Admiral Byron and the son of John Byron.",
      "They read _[Byron=byron]_ at Byron Bay, near the Keats House.",
      "At Pisa [Byron=byron] rode daily. Presently [Shelley=percy] came. In March [Keats=keats] was buried.",
      "[Wm. Godwin=godwin] wrote to Mrs. William Godwin.",
      "The [Shelley=percy]-[Byron=byron] circle broke up.",
      "[Byron=byron] Meets [Shelley=percy] In Geneva",
      "Es ist nicht so, dass der Dichter [Shelley=percy] Briefe und die Bücher verbrannte.",
      "i think [percy shelley=percy] met [byron=byron]",
    ],
  );

  test("a name runs over a wrapped line, but not over a paragraph", () => {
    const line = "In the summer of that year the party was introduced by her to Leigh";
    const nodes = [node("hunt", "Leigh Hunt")];
    expect(marked(`${line}\r\nHunt, who was glad of it.`, nodes)).toContain("[Leigh\r\nHunt=hunt]");
    expect(marked(`${line}\r\n\r\nHunt the fox.`, nodes)).not.toContain("[");
  });
});

describe("two of one surname", () => {
  cases(
    [percy, mary],
    [
      "[Shelley=mary|percy] went to Geneva.",
      "[Percy Shelley=percy] married [Mary Shelley=mary]. [Shelley=mary|percy] wrote daily.",
      "[Mary Shelley=mary] wrote a novel. [Shelley=mary] was eighteen. [Mary=mary] revised it.",
      "[Mrs. Shelley=mary] edited [Mr. Shelley=percy].",
      "[Mrs. Shelley=mary] never met Elizabeth Shelley.",
      "Elizabeth Shelley died. Mrs. Shelley was eighty.",
      "[Percy Shelley=percy] and [Mary Shelley=mary] left. The [Shelleys=mary|percy] never came back.",
    ],
  );
  cases(
    [node("percy", "Percy Bysshe Shelley", ["Shelley"]), node("mary", "Mary Shelley", ["Mrs. Shelley"])],
    [
      "[Mrs. Shelley=mary] waited for [Shelley=percy].",
      "[Mary Shelley=mary] wrote a novel. [Shelley=mary] was eighteen.",
      "[Percy Shelley=percy] married [Mary Shelley=mary]. [Shelley=mary|percy] wrote daily.",
      "[Mrs. Shelley=mary] lived with Lady Shelley.",
    ],
  );

  test("the pronouns of a document show whose surname it is", () => {
    const habit = "Shelley sold his horse. ".repeat(5);
    const result = marked(`Percy Shelley married Mary Shelley. ${habit}Shelley left. Shelley wrote her novel.`, [
      percy,
      mary,
    ]);
    expect(result).toContain("[Shelley=percy] left. [Shelley=mary|percy] wrote");
    expect(marked(`Mary Shelley was there. ${habit}`, [mary])).toBe(`[Mary Shelley=mary] was there. ${habit}`);
  });

  test("the title introduces a name", () => {
    expect(marked("Shelley left.", [percy, mary], { title: "Mary Shelley" })).toBe("[Shelley=mary] left.");
  });

  cases([node("b", "John Smith"), node("a", "John Smith")], ["[John Smith=a|b] signed. [Smith=a|b] left."]);
  cases([node("sr", "John Doe"), node("jr", "John Doe Jr.")], ["[John Doe=sr] hired [John Doe Jr=jr]. that year."]);
});

describe("nodes with one name", () => {
  cases(
    [node("s", "Shelley"), node("b", "Byron"), node("g", "Germany")],
    [
      "[Percy Bysshe Shelley=s] met [Lord Byron=b]. [Shelley=s] liked him.",
      "[Shelley=s] and [Byron=b] wrote to Mrs. Shelley, Lady Byron and Sir Timothy Shelley.",
      "[Shelley=s] drowned. Mary Shelley went home.",
      "It was sold in Weimar [Germany=g].",
    ],
  );
});

describe("people who go by another part of their name", () => {
  cases(
    [node("e", "Guillermo Endara Galimany"), node("i", "Ivan the Terrible"), node("h", "Helen")],
    [
      "[Guillermo Endara Galimany=e] stood for office. [Endara=e] won, and [Endara=e] served five years.",
      "[Ivan the Terrible=i] was crowned young. [Ivan=i] ruled for decades.",
      "They met [Princess Helen=h] and Helen Keller.",
    ],
  );
});

describe("names that are also words", () => {
  cases(
    [hunt, node("who", "WHO"), node("times", "The Times"), node("brown", "Gordon Brown")],
    [
      "They hunt with [Hunt=hunt]. Hunt the fox, they said.",
      "[Hunt=hunt] was in prison.",
      "[Leigh Hunt=hunt] sailed with Mrs. Leigh Hunt. Mrs. Hunt was ill.",
      "Hunt foxes at dawn.",
      "Jeremy Hunt spoke. Hunt said no.",
      "Who told the [WHO=who], and who told [the Times=times] the times?",
      "Brown rice was served at Brown.",
      "[Gordon Brown=brown] spoke. [Brown=brown] said no.",
    ],
  );
});

describe("things", () => {
  cases(
    [
      node("who", "World Health Organization"),
      node("acme", "Zorbex Holdings Ltd."),
      node("ny", "New York"),
      node("nyt", "New York Times"),
      node("us", "U.S."),
      node("pg", "Procter & Gamble"),
      node("london", "London", [], "place"),
      node("cpp", "C++"),
    ],
    [
      "The [World Health Organization=who] ([WHO=who]) met. The [WHO=who] agreed.",
      "The WHO agreed.",
      "[Zorbex Holdings=acme] was sold. [Zorbex=acme] had debts.",
      "The [New York Times=nyt] left [New York=ny]. It was new. York was not.",
      "The [US=us] told us of [Procter and Gamble=pg].",
      "Jack London never saw [London=london].",
      "She wrote [C=cpp]++ and C.",
    ],
  );
});

describe("spellings and scripts", () => {
  cases(
    [
      node("zola", "Émile Zola"),
      node("ob", "Conan O'Brien"),
      node("dg", "Gaulle, Charles de"),
      node("bl", "拜伦"),
      node("jp", "バイロン"),
      node("kr", "바이런"),
      node("ru", "Александр Пушкин", [], "person"),
    ],
    [
      "😀 [Emile Zola=zola] is [E\u0301mile Zola=zola].",
      "[Conan O’Brien=ob] spoke. [O'Brien=ob]'s show ended.",
      "[Charles de Gaulle=dg] left, and de [Gaulle=dg] returned.",
      "雪莱在日内瓦见到了[拜伦=bl]。",
      "[バイロン=jp]はバイロンズではない。",
      "[바이런=kr]은 시인이다.",
      "Тогда [Пушкин=ru] уехал.",
    ],
  );
});

describe("subjects and voices", () => {
  const index = buildNameIndex([percy, byron, keats, hunt]);

  test.each([
    ["a title", "He was born in London.", { title: "John Keats - a life" }, ["keats"]],
    ["a heading", "# John Keats\n\nHe was born in London.", {}, ["keats"]],
    ["an opening that describes", "John Keats (1795–1821) was a poet. Byron mocked him.", {}, ["keats"]],
    ["a name that recurs", `It rained.\n\n${`${filler(1)} So Keats said.\n\n`.repeat(5)}Byron left.`, {}, ["keats"]],
    ["a passing mention", `It rained on Keats.\n\n${filler(5)}`, {}, []],
  ])("subjects from %s", (_, text, about, subjects) => {
    expect(findMentions(text, index, about).subjects).toEqual(subjects);
  });

  test("a letter has an addressee and a signer", () => {
    const letter =
      "Pisa, 27 July 1820\n\nMy dear Keats,\n\nI hear from Hunt that you are ill.\n\nYours sincerely,\nP. B. Shelley\n";
    expect(findMentions(letter, index).voices).toEqual(["keats", "percy"]);
  });

  test("an author is a voice; the writers of a quoted letter are not", () => {
    const book = `${filler(20)}\n\nMy dear Keats,\n\nCome.\n\nYours ever,\nShelley\n\n${filler(20)}`;
    expect(findMentions(book, index, { author: "Leigh Hunt" }).voices).toEqual(["hunt"]);
  });
});

test("a surname that hundreds of nodes share is resolved by the document or not at all", () => {
  const letters = [..."abcdefghijklmnopqrst"];
  const smiths = letters.flatMap((a) => letters.map((b) => node(a + b, `K${a}${b}o Smith`, [], "person")));
  expect(marked("We met Smith.", smiths)).toBe("We met Smith.");
  expect(marked("We met Kabo Smith. Smith left.", smiths)).toBe("We met [Kabo Smith=ab]. [Smith=ab] left.");
});

describe("other sorts of text", () => {
  const named = (names) => Object.entries(names).map(([nodeId, name]) => ({ nodeId, name, aliases: [] }));
  cases(
    [percy, mary, byron, { ...hunt, kind: undefined, aliases: ["Hunt"] }],
    [
      "[Percy=percy] and [Mary Shelley=mary] came. [Shelley=mary|percy] met [Byron=byron].",
      "[Mary=mary] & [Percy Shelley=percy] came with Claire and [Lord Byron=byron].",
      "Mr. and [Mrs. Shelley=mary] came.",
      "Henry Percy and [Mary Shelley=mary] never met.",
      "A picture by Holman Hunt hung there.",
    ],
  );
  cases(named({ am: "Angela Merkel", os: "Olaf Scholz", jm: "Jürgen Müller" }), [
    "[Angela Merkels=am] Nachfolger wurde der Finanzminister [Scholz=os].",
    "Die Akte ist bei [Herr Mueller=jm], nicht in [Müllers=jm] Büro.",
    "The Mullers and the Merkels of this world came.",
  ]);
  cases(named({ abe: "安倍晋三", toyota: "トヨタ自動車株式会社", ma: "马云", bank: "中国银行股份有限公司" }), [
    "[安倍晋三=abe]首相は[トヨタ自動車=toyota]を訪れた。[安倍=abe]氏と安倍昭恵氏が話した。",
    "安倍氏が話した。",
    "[马云=ma]访问了[中国银行=bank]。[马=ma]先生见了中国总理，马上离开。",
  ]);
  cases(named({ xi: "Xi Jinping", kim: "Kim Jong-un", apple: "Apple Inc.", mmm: "3M", mlk: "Martin Luther King" }), [
    "[Xi Jinping=xi] met [Kim Jong Un=kim]. Mr [Xi=xi] said that [Kim=kim] was welcome.",
    "[Apple=apple] CEO Tim Cook paid [3M=mmm] $3m.",
    "[Dr. King=mlk] spoke, and the King left.",
    '[Apple Inc=apple]., a California corporation (the "[Company=apple]"), sued Ford Motor Company. The [Company=apple] won.',
  ]);
});

test.each([
  ["My dear Hunt,\n\nI owe you money.\n\nYours,\nJohn Keats"],
  ["Letter from John Keats to Leigh Hunt, 1817\n\nI owe you money."],
  ["I owe you money.", "Letter to Leigh Hunt from John Keats"],
  ["Mr. Leigh Hunt\nHampstead\n\nDear Sir,\n\nI owe you money.\n\nYour servant,\nJohn Keats"],
  ["Sehr geehrter Herr Hunt,\n\nich schulde Ihnen Geld.\n\nMit freundlichen Grüßen\nJohn Keats"],
])("both ends of a letter are its voices: %j", (text, title) => {
  const index = buildNameIndex([keats, { ...hunt, aliases: [] }]);
  expect(findMentions(text, index, { title }).voices).toEqual(["hunt", "keats"]);
});
