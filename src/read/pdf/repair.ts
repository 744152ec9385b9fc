/** A download that stopped early has lost the trailer that names the document's root. This gives it a new one. */
export function withNewTrailer(bytes: Uint8Array): Uint8Array | undefined {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const catalog = file.lastIndexOf("/Catalog");
  const before = catalog < 0 ? "" : file.toString("latin1", Math.max(0, catalog - 2000), catalog);
  const root = [...before.matchAll(/\b(\d{1,10} \d{1,5}) obj/g)].at(-1)?.[1];
  // Without its key, an encrypted file would be read as noise.
  if (!root || /\/Filter\s*\/Standard|\/Encrypt\b/.test(file.toString("latin1"))) return undefined;
  return Buffer.concat([
    file.subarray(0, file.lastIndexOf("endobj") + 6),
    Buffer.from(`\ntrailer\n<< /Root ${root} R >>\n%%EOF\n`),
  ]);
}
