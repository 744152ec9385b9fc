import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { refreshIndex } from "../../src/board/mention-index.ts";
import { addNode } from "../../src/index.ts";
import { newBoard } from "../support/board.ts";
import { operate } from "../support/operations.ts";

const mail = (from, subject, body) =>
  `From: ${from}\r\nTo: list@calder.example\r\nSubject: ${subject}\r\nDate: Mon, 4 Mar 2019 10:00:00 +0000\r\n\r\n${body}\r\n`;
const SAID = "I paid Ruth Oakes for the survey of the harbour last week.";

it("reads a quoted mail once, as its own writer's words, and again if the original is removed", async () => {
  const board = await newBoard();
  for (const name of ["Anna Voss", "Tom Hale", "Ruth Oakes"]) addNode(board, { name, meta: { kind: "person" } });
  const folder = join(board.dir, "mail");
  mkdirSync(folder);
  const quoted = `On Mon, 4 Mar 2019 at 10:00, Anna Voss <av@calder.example> wrote:\r\n> ${SAID}`;
  const answer = "That was far too much money for such a small piece of work, as the board will surely say in April.";
  writeFileSync(
    join(folder, "a.eml"),
    mail("Tom Hale <th@calder.example>", "Re: survey", `${answer}\r\n\r\n${quoted}`),
  );
  writeFileSync(join(folder, "b.eml"), mail("Anna Voss <av@calder.example>", "survey", SAID));
  await operate(board.dir, "ingest", { paths: [folder] });
  const pairs = () =>
    board.db.column("SELECT title || ': ' || node_a || ' ' || node_b FROM co_mentions JOIN fodder USING (fodder_id)");
  await refreshIndex(board);
  expect(pairs()).toEqual(["survey: anna-voss ruth-oakes"]);

  board.db.run("DELETE FROM fodder WHERE title = 'survey'");
  await refreshIndex(board);
  expect(pairs()).toEqual(["Re: survey: anna-voss ruth-oakes"]);
});
