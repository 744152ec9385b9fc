/** Readability's choice of content, as HTML. jsdom runs no script and loads nothing unless asked to. */
export async function readabilityContent(source: string): Promise<string> {
  const [{ JSDOM, VirtualConsole }, { Readability }] = await Promise.all([
    import("jsdom"),
    import("@mozilla/readability"),
  ]);
  const { window } = new JSDOM(source, { virtualConsole: new VirtualConsole() });
  try {
    return new Readability(window.document).parse()?.content ?? "";
  } finally {
    window.close();
  }
}
