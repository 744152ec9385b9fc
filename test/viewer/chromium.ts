import puppeteer, { type Browser } from "puppeteer-core";
import { loadSettings } from "../../src/config/settings.ts";
import { findBrowser } from "../../src/scrape/render/executable.ts";

export const chromiumPath = findBrowser(loadSettings());

/** A Chromium that can look up no name, so that a page which tried to load something could not. */
export function launchChromium(): Promise<Browser> {
  const args = [
    ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
  ];
  return puppeteer.launch({ executablePath: chromiumPath, args, defaultViewport: { width: 1400, height: 860 } });
}
