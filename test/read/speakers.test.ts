import { expect, test } from "vitest";
import { readPage } from "../../src/read/read-page.ts";

const MENU = '<nav><a href="/">Home</a> <a href="/news">News</a></nav>';
const read = (body, head = "", top = "") =>
  readPage(Buffer.from(`<!doctype html><title>Ferry</title>${head}<body>${top}${MENU}<main>${body}</main>`), {
    url: "a.html",
  });
const turnsOf = ({ text, structure }) =>
  structure.speakers.map(({ name, start, end }) => [name, text.slice(start, end)]);
const linked = (data) => `<script type="application/ld+json">${JSON.stringify(data)}</script>`;

const TURNS = [
  ["Ann Voss", "Who bought the old ferry in the end? I have asked at the yard twice, and nobody there will tell me."],
  ["Tom Hale", "I bought it from the council in 2011, and I ran it for three summers before the engine gave out."],
  ["Ann Voss", "Alone?"],
  ["Eli Marsh", "I lent him half of the price, and I have not seen a penny of it since the boat was laid up."],
];

test.each([
  [
    "microdata",
    (n, w) => `<div class="box"><div><span itemprop="author">${n}</span></div><div class="t"><p>${w}</p></div></div>`,
  ],
  ["a name below", (n, w) => `<div class="box"><div class="t"><p>${w}</p></div><div class="username">${n}</div></div>`],
  ["profile links", (n, w) => `<div class="box"><div><a href="/members/7">${n}</a></div><p>${w}</p></div>`],
  ["names beside turns", (n, w) => `<p class="speaker">${n}</p><p>${w}</p>`],
  ["written labels", (n, w) => `<p><b>${n}:</b> ${w}</p>`],
])("with %s, each turn is under its speaker", async (_, turn) => {
  const page = await read(`<h1>Ferry</h1><div>${TURNS.map(([name, words]) => turn(name, words)).join("")}</div>`);
  expect(turnsOf(page)).toEqual(TURNS.map(([name, words]) => [name, `${name}: ${words}`]));
});

test("a thread has no author, and a quotation or a mention is not the poster's", async () => {
  const post = (name, html) => `<div class="box"><div class="username">${name}</div><div class="t">${html}</div></div>`;
  const quote = `<blockquote><p>Ann Voss wrote:</p><p>${TURNS[0][1]}</p></blockquote>`;
  const reply = `<p><a class="username">Eli Marsh</a> knows. ${TURNS[1][1]}</p>`;
  const page = await read(
    post("Sam Lowe", `<p>${TURNS[3][1]}</p>`) + post("Tom Hale", quote + reply),
    '<meta name="author" content="Sam Lowe">',
  );
  expect(page.author).toBeUndefined();
  expect(page.structure.speakers.map(({ name, quoted }) => [name, quoted])).toEqual([
    ["Sam Lowe", undefined],
    ["Ann Voss", true],
    ["Tom Hale", undefined],
  ]);
});

test("recurring labels that are no speakers make no turns", async () => {
  const review = "<p>Pros: a roomy deck and a quiet engine.</p><p>Cons: slow against the tide.</p>";
  expect((await read(review.repeat(3))).structure.speakers).toEqual([]);
});

const STORY = TURNS.map(([, words]) => `<p>${words}</p>`).join("");
const time = (day, names = "") => `<time class="${names}" datetime="${day}">that day</time>`;
const COMMENT = `<div class="comments"><p class="author">By Eli Marsh</p><p>${time("2024-01-05")}</p></div>`;
const work = (type, name, datePublished) => ({ "@type": type, author: { name }, datePublished });

test.each([
  ["a byline", { line: "<p>By Ann Voss and Tom Hale, 4 May 2016</p>" }, "Ann Voss; Tom Hale", "2016-05-04"],
  ["a masthead", { top: `<header><p>${time("2026-01-01")}</p></header>` }, undefined, undefined],
  [
    "an update first",
    { line: `<p>${time("2024-01-05", "updated")} ${time("2016-05-04")}</p>` },
    undefined,
    "2016-05-04",
  ],
  ["an update alone", { line: '<p class="date">Updated 5 January 2024</p>' }, undefined, undefined],
  [
    "a date in the text",
    { line: `<p>The ferry was built on ${time("1931-02-03")} for the council.</p>` },
    undefined,
    undefined,
  ],
  ["a sentence with By", { line: "<p>By New Year, 4 May 2016 was long forgotten by all.</p>" }, undefined, undefined],
  ["a comment", { below: COMMENT }, undefined, undefined],
  [
    "a comment's linked data",
    { head: linked([work("Comment", "Eli Marsh", "2024-01-05"), work("Article", "Ann Voss", "2016-05-04")]) },
    "Ann Voss",
    "2016-05-04",
  ],
  [
    "two authors",
    { head: '<meta name="author" content="Ann Voss"><meta name="author" content="Tom Hale">' },
    "Ann Voss; Tom Hale",
    undefined,
  ],
])("with %s, the author and date are the article's own or absent", async (_, parts, author, date) => {
  const page = await read(
    `<article><h1>Ferry</h1>${parts.line ?? ""}${STORY}${parts.below ?? ""}</article>`,
    parts.head,
    parts.top,
  );
  expect([page.author, page.date]).toEqual([author, date]);
});
