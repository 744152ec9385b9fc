import { messageOf } from "../../../errors.ts";
import type { ViewerData } from "../../data.ts";
import { button, type Child, fill, h } from "../dom.ts";
import type { Page } from "../page.ts";

const TOKEN_KEY = "corkboard-token";

/** Moves a token out of the address, where it would be bookmarked and shared. Returns whether there was one. */
export function takeToken(): boolean {
  // Not URLSearchParams, which would turn a token's "+" into a space.
  const parts = location.hash.slice(1).split("&");
  const token = parts.find((part) => part.startsWith("token="));
  if (token === undefined) return false;
  sessionStorage.setItem(
    TOKEN_KEY,
    decodeURIComponent(token.slice("token=".length).replace(/%(?![\da-f]{2})/gi, "%25")),
  );
  const rest = parts.filter((part) => part !== token).join("&");
  history.replaceState(null, "", location.pathname + location.search + (rest && `#${rest}`));
  return true;
}

interface Change<Output = unknown> {
  action: string;
  input: object;
  success: string;
  /** Derives the new data from the response where possible, because reloading a large board takes seconds. */
  patch?(output: Output): ViewerData | undefined;
  undo?: Change;
}

/** The client for the live server's API. */
export class Live {
  /** Shows the outcome of each change. */
  readonly messages = h("div", { class: "messages", role: "alert" });
  #isBusy = false;
  #timer = 0;
  #saving: Promise<unknown> = Promise.resolve();

  /** With `input` a POST, and without it a GET. */
  async call<Output>(action: string, input?: object): Promise<Output> {
    const token = sessionStorage.getItem(TOKEN_KEY);
    const advice = "Open the address that “corkboard serve” printed, with its #token part.";
    if (!token) throw new Error(`This page needs a token. ${advice}`);
    const response = await fetch(`/api/${action}`, {
      method: input ? "POST" : "GET",
      headers: { authorization: `Bearer ${token}`, ...(input && { "content-type": "application/json" }) },
      body: input && JSON.stringify(input),
      cache: "no-store",
    }).catch(() => {
      throw new Error("The server does not answer. Is “corkboard serve” still running?");
    });
    if (response.status === 401) throw new Error(`The server refused this token. ${advice}`);
    const reply: { error?: { message?: string } } | undefined = await response.json().catch(() => undefined);
    if (response.ok && reply) return reply as Output;
    throw new Error(reply?.error?.message ?? `The server's answer (status ${response.status}) could not be read.`);
  }

  /** Sends a change, updates the page and reports success or failure. */
  async change<Output>(page: Page, { action, input, success, patch, undo }: Change<Output>): Promise<void> {
    const undoButton = undo && button("quiet", () => this.change(page, undo), "Undo");
    await this.#reporting([success, undoButton], async () => {
      const output = await this.call<Output>(action, input);
      page.replaceData(patch?.(output) ?? (await this.call<ViewerData>("viewer_data")));
    });
  }

  /** Sends a change that the page already shows. Such changes reach the board in the order in which they were made. */
  save(action: string, input: object, takeBack: () => void): void {
    this.#saving = this.#saving.then(() =>
      this.call(action, input).catch((error: unknown) => {
        takeBack();
        this.#fail(error);
      }),
    );
  }

  async refresh(page: Page): Promise<void> {
    await this.#reporting("Up to date.", async () => page.replaceData(await this.call<ViewerData>("viewer_data")));
  }

  #fail(error: unknown): void {
    const dismiss = button("quiet", () => fill(this.messages), "Dismiss");
    fill(this.messages, h("p", "failure", messageOf(error), dismiss));
  }

  async #reporting(success: Child, work: () => Promise<void>): Promise<void> {
    if (this.#isBusy) return;
    this.#isBusy = true;
    document.body.setAttribute("aria-busy", "true");
    clearTimeout(this.#timer);
    fill(this.messages, h("p", "working", "Working…"));
    try {
      await work();
      fill(this.messages, h("p", "success", success));
      this.#timer = window.setTimeout(() => fill(this.messages), 8000);
    } catch (error) {
      this.#fail(error);
    } finally {
      this.#isBusy = false;
      document.body.removeAttribute("aria-busy");
    }
  }
}
