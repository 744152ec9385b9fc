import type { ExtensionContext } from "@earendil-works/pi-coding-agent";
import { redact } from "../../../config/secrets.ts";
import { CorkboardError, messageOf } from "../../../errors.ts";
import { oneLine, printable } from "../../../text/printable.ts";

export type Choices = Record<string, () => unknown>;

const ESCAPE = "\u001b";

/** Offers choices by their labels and runs the one picked, again and again, until the user goes back. */
export async function menu(
  { ui }: ExtensionContext,
  describe: () => { title: string; choices: Choices },
  leave = "Back",
): Promise<void> {
  for (;;) {
    const { title, choices } = describe();
    const picked = await ui.select(printable(title), [...Object.keys(choices), leave]);
    if (picked === undefined || picked === leave) return;
    try {
      await choices[picked]?.();
    } catch (error) {
      ui.notify(printable(redact(messageOf(error))), "error");
    }
  }
}

/** Asks for a value and passes it on: undefined if the answer is blank. Esc changes nothing. */
export async function askText(
  { ui }: ExtensionContext,
  question: string,
  use: (text: string | undefined) => unknown,
): Promise<void> {
  const typed = await ui.input(question);
  if (typed !== undefined) await use(typed.trim() || undefined);
}

export function askNumber(
  ctx: ExtensionContext,
  question: string,
  use: (value: number | undefined) => unknown,
): Promise<void> {
  return askText(ctx, `${question} (blank for none)`, (text) => {
    // "1,5" could be either of two numbers.
    const digits = text?.replace(/^\$\s*/, "").replace(/[, _](?=\d{3}(?!\d))/g, "");
    if (digits === undefined || /^(\d+\.?|\d*\.\d+)$/.test(digits)) return use(digits ? Number(digits) : undefined);
    throw new CorkboardError("invalid_input", "Not saved: expected a number, such as 5 or 0.50.");
  });
}

/** Asks for a key. In a terminal, what is typed or pasted is never drawn. */
export async function askSecret(ctx: ExtensionContext, question: string): Promise<string | undefined> {
  if (ctx.mode !== "tui") return (await ctx.ui.input(question))?.trim();
  return ctx.ui.custom<string | undefined>((tui, theme, keys, done) => {
    let secret = "";
    return {
      render: (width) => [
        theme.fg("accent", oneLine(question, width)),
        `> ${"*".repeat(secret.length)}`.slice(0, width),
        theme.fg("dim", oneLine("enter: save, escape: cancel", width)),
      ],
      invalidate() {},
      handleInput(data) {
        const text = data.replaceAll(`${ESCAPE}[200~`, "").replaceAll(`${ESCAPE}[201~`, "");
        // Some terminals report even a plain letter as an escape sequence.
        const [, code, shifted] = /^.\[(\d+)(?::(\d+))?(?::\d*)*(?:;[12](?::[12])?)?u$/s.exec(text) ?? [];
        if (keys.matches(data, "tui.select.cancel")) done(undefined);
        else if (keys.matches(data, "tui.select.confirm")) done(secret);
        else if (keys.matches(data, "tui.editor.deleteCharBackward")) secret = secret.slice(0, -1);
        else if (code) secret += String.fromCharCode(Number(shifted ?? code)).replace(/[^!-~]/, "");
        else if (!text.includes(ESCAPE)) secret += text.replace(/[^!-~]/g, "");
        tui.requestRender();
      },
    };
  });
}
