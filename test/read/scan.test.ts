import * as fc from "fast-check";
import { expect, test } from "vitest";
import { eventsOf, scanWithLibrary } from "../../bench/reader/library-scan.ts";
import { Scanner } from "../../src/read/html/scan.ts";
import { resolverFor } from "../../src/read/links.ts";

const strung = (pieces: string[], maxLength: number) =>
  fc.array(fc.constantFrom(...pieces), { maxLength, size: "max" }).map((parts) => parts.join(""));

test("the scanner finds the tags and text that htmlparser2 finds, however broken the markup", async () => {
  const pieces = [
    ...`<>/="' \n-!?;&aé漢😀`,
    ..."<p <A <div </p </P> <br/> </ <!-- --> --!> <!doctype <?xml".split(" "),
    ...[" class=", " HREF=", ' id="', " xml:lang='", " data-x=", " hidden", ' type="application/ld+json"'],
    ..."<script> </script> </SCRIPT <style> </style> <title> </title> <textarea> </textarea> <xmp> </xmp>".split(" "),
    ..."&amp; &amp &copy &notit; &#233; &#x41 &#0; &nosuch;".split(" "),
    "word ".repeat(900),
  ];
  // The two differ only in how much they make of a tag that the end of the file cuts off.
  const closed = strung(pieces, 30).map((source) => `${source} '">'">--></script></style></title></textarea></xmp>`);
  const property = fc.property(closed, (source) => {
    // htmlparser2 misses a reference that follows "<" in these two elements. Browsers decode it.
    fc.pre(!/<(?:title|textarea).*<\/?[a-z]*&/is.test(source));
    expect(eventsOf((sink) => new Scanner(source, sink).run())).toEqual(
      eventsOf((sink) => scanWithLibrary(source, sink)),
    );
  });
  await fc.assert(property, { numRuns: 3000, seed: 1816 });
});

test("a link resolves as the URL parser has it", async () => {
  const starts = fc.constantFrom("", "/", "https://example.org", "http://xn--a.org/", "https://a.1/", "//b.org/");
  const rest = strung([..."/./?=&aZ9-_~%#: \\é", "..", "%2e"], 8);
  const bases = fc.constantFrom("https://user@example.org:8080/a/b?c", "file:///a/b", undefined);
  const property = fc.property(starts, rest, bases, (start, end, base) => {
    const href = start + end;
    fc.pre(href !== "" && !href.startsWith("#"));
    const parsed = URL.parse(href, base)?.href;
    expect(resolverFor(base, undefined)(href)).toBe(parsed?.startsWith("http") ? parsed : undefined);
  });
  await fc.assert(property, { numRuns: 3000, seed: 1816 });
});
