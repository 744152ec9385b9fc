import { pathToFileURL } from "node:url";
import type { Browser, Page, Viewport } from "puppeteer-core";
import { afterAll, beforeEach, expect, onTestFinished } from "vitest";
import { type Corkboard, writeViewer } from "../../src/index.ts";
import { chromiumPath, launchChromium } from "./chromium.ts";

/** One tab, driven as a reader would. */
export class Tab {
  page: Page;
  /** Whatever was logged, thrown or shown in an alert. */
  complaints: string[] = [];
  /** Every request but for the page itself. */
  requests: string[] = [];

  constructor(page: Page) {
    this.page = page;
    page.on("console", (message) => this.complaints.push(message.text()));
    page.on("pageerror", (error) => this.complaints.push(String(error)));
    page.on("dialog", (dialog) => this.complaints.push(dialog.message()) && dialog.dismiss());
    page.on("request", (request) => {
      const isOwn = request.isNavigationRequest() && request.frame() === page.mainFrame();
      if (!isOwn && !/^(data|blob):/.test(request.url())) this.requests.push(request.url());
    });
  }

  /** Waits for the frame that shows the last action's result. */
  settled() {
    return this.page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
  }

  texts(selector: string): Promise<string[]> {
    return this.page.$$eval(selector, (all) => all.map((element) => element.textContent));
  }

  async text(selector: string): Promise<string> {
    return (await this.texts(selector)).join("\n");
  }

  attributes(selector: string, name: string): Promise<string[]> {
    return this.page.$$eval(selector, (all, name) => all.map((element) => element.getAttribute(name)), name);
  }

  hash(): Promise<string> {
    return this.page.evaluate(() => location.hash);
  }

  async goTo(hash: string) {
    await this.page.evaluate((to) => location.assign(to), hash);
    await this.settled();
  }

  async click(selector: string) {
    await this.page.click(selector);
    await this.settled();
  }

  press(label: string, within = "") {
    return this.click(`${within} button::-p-text(${label})`.trim());
  }

  /** With the mouse, on the line as it is drawn. */
  async clickLine(a: string, b: string) {
    const { x, y } = await this.page.$eval(`:is([data-link="${a} ${b}"], [data-link="${b} ${a}"]) .line`, (line) => {
      const along = (path, share) =>
        path.getPointAtLength(path.getTotalLength() * share).matrixTransform(path.getScreenCTM());
      // As a person would, it aims where no name covers the line. Where names fall depends on the machine's fonts.
      const isClear = ({ x, y }) =>
        [-2, 2].every((by) => !document.elementFromPoint(x + by, y + by)?.closest(".name, .node"));
      const { x, y } =
        [0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8].map((share) => along(line, share)).find(isClear) ?? along(line, 0.5);
      return { x, y };
    });
    await this.page.mouse.click(x, y);
    await this.settled();
  }

  centreOf(nodeId: string): Promise<number[]> {
    return this.page.$eval(`[data-node=${nodeId}]`, (node) => [node.getScreenCTM().e, node.getScreenCTM().f]);
  }

  async drag(nodeId: string, [x, y]: number[]) {
    await this.page.mouse.move(...(await this.centreOf(nodeId)));
    await this.page.mouse.down();
    await this.page.mouse.move(x, y, { steps: 3 });
    await this.page.mouse.up();
    await this.settled();
  }

  /** Types into the box that has the focus, and presses Enter. */
  async enter(text: string) {
    await this.page.keyboard.sendCharacter(text);
    await this.page.keyboard.press("Enter");
    await this.settled();
  }

  /** The pairs that are drawn, each as two ids in alphabetical order. */
  async lines(selector = ".link"): Promise<string[]> {
    return (await this.attributes(selector, "data-link")).map((ids) => ids.split(" ").sort().join(" ")).sort();
  }
}

/** One browser for a test file. Its tests are skipped where there is none. */
export function useChromium() {
  let browser: Promise<Browser> | undefined;
  beforeEach(({ skip }) => skip(!chromiumPath, "Chromium is not installed"));
  afterAll(async () => (await browser)?.close());

  async function open(url: string, viewport?: Viewport): Promise<Tab> {
    browser ??= launchChromium();
    const tab = new Tab(await (await browser).newPage());
    onTestFinished(() => tab.page.close());
    if (viewport) await tab.page.setViewport(viewport);
    await tab.page.goto(url);
    await tab.page.waitForSelector(".app, .notice[role=alert]");
    await tab.settled();
    return tab;
  }

  /** The test fails if the file logs an error or makes a request. */
  async function openFile(path: string, viewport?: Viewport): Promise<Tab> {
    const tab = await open(pathToFileURL(path).href, viewport);
    onTestFinished(() => expect([...tab.complaints, ...tab.requests]).toEqual([]));
    return tab;
  }

  const view = async (board: Corkboard, options = {}) => openFile((await writeViewer(board, options)).path);
  return { open, openFile, view };
}
