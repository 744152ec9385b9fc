import "./styles/theme.css";
import "./styles/base.css";
import "./styles/frame.css";
import "./styles/graph.css";
import "./styles/panel.css";
import "./styles/sheets.css";
import "./styles/narrow.css";
import { messageOf } from "../../errors.ts";
import { inIdOrder, type ViewerData } from "../data.ts";
import { mount } from "./app.ts";
import { fill, h } from "./dom.ts";
import { Live, takeToken } from "./live/api.ts";
import { Page } from "./page.ts";

async function unzip(base64: string): Promise<ViewerData> {
  const binary = atob(base64);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < binary.length; at++) bytes[at] = binary.charCodeAt(at);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

async function start(): Promise<void> {
  const embedded = document.querySelector<HTMLScriptElement>("script#data");
  if (embedded) {
    const data: ViewerData =
      embedded.type === "application/json" ? JSON.parse(embedded.text) : await unzip(embedded.text);
    mount(new Page({ ...data, memos: inIdOrder(data.memos) }));
    return;
  }
  takeToken();
  // Pasting the address with a new token changes only the fragment, which loads nothing by itself.
  addEventListener("hashchange", () => takeToken() && location.reload());
  const live = new Live();
  fill(document.body, h("p", "notice", "Opening the board…"));
  mount(new Page(await live.call<ViewerData>("viewer_data"), live));
}

start().catch((error: unknown) => {
  fill(
    document.body,
    h("p", { class: "notice", role: "alert" }, h("b", {}, "The board could not be opened. "), messageOf(error)),
  );
});
