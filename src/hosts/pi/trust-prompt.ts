import type { ExtensionContext } from "@earendil-works/pi-coding-agent";
import { Corkboard } from "../../board/corkboard.ts";
import { trust } from "../../operations/board/trust.ts";
import { runOperation } from "../../operations/run.ts";
import { printable } from "../../text/printable.ts";

/** What trusting the board would switch on. Empty if it is trusted, or has nothing that needs it. */
async function needingTrust(dir: string): Promise<string[]> {
  const board = await Corkboard.open(dir);
  board.close();
  const { ignored, schemas } = board.settings;
  return board.trusted ? [] : [...(schemas.node || schemas.memo ? ["the code in schemas.ts"] : []), ...ignored];
}

/** Asks the user, never the model, to trust a board. With `always`, trusts it even if nothing needs trust yet. */
export async function offerTrust(ctx: ExtensionContext, dir: string, always: boolean): Promise<string | undefined> {
  const blocked = await needingTrust(dir);
  if (blocked.length === 0 && !always) return undefined;
  if (blocked.length > 0 && ctx.hasUI) {
    const question = `${dir} was not made by you in this folder. Trusting it lets it use: ${blocked.join(", ")}.`;
    if (!(await ctx.ui.confirm("Trust this board?", printable(question)))) return "The board stays untrusted.";
  } else if (!always) {
    return undefined;
  }
  return (await runOperation(trust, {}, { caller: "person", cwd: dir })).text;
}
