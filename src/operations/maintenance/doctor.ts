import { z } from "zod";
import { findBoardDir } from "../../board/locate.ts";
import { plural } from "../../text/printable.ts";
import { defineOperation } from "../operation.ts";
import { resolveBoardPath } from "../paths.ts";
import { boardChecks, folderChecks } from "./board-checks.ts";
import { Check, check } from "./check.ts";
import { machineChecks, serviceChecks } from "./machine-checks.ts";

const MARKS = { ok: "ok     ", warning: "warning", problem: "PROBLEM" };

export const doctor = defineOperation({
  name: "doctor",
  summary: "Check this machine, your keys and the board, with no network.",
  group: "start",
  tool: "triage",
  readOnly: true,
  input: z.strictObject({}),
  output: z.object({ ok: z.boolean(), checks: z.array(Check) }),
  cli: { positional: ["board"] },
  async run(context) {
    const checks = await machineChecks();
    const dir = findBoardDir(resolveBoardPath(context, context.boardDir ?? "."));
    const opening = await check("board", async () => [
      "ok",
      (await context.optionalBoard()) ? "It opens." : "None here.",
    ]);
    const board = opening.status === "ok" ? await context.optionalBoard() : undefined;
    const settings = await context.settings().catch(() => undefined);
    if (settings) checks.push(...(await serviceChecks(settings, context.models)));
    checks.push(opening, ...(dir ? await folderChecks(dir) : []), ...(board ? await boardChecks(board, context) : []));
    return { ok: checks.every(({ status }) => status !== "problem"), checks };
  },
  render({ ok, checks }) {
    const problems = checks.filter(({ status }) => status === "problem").length;
    const lines = checks.map(({ name, status, detail }) => `${MARKS[status]}  ${name}: ${detail}`);
    return [...lines, ok ? "No problems." : `${plural(problems, "problem")}.`].join("\n");
  },
  failed: ({ ok }) => !ok,
});
