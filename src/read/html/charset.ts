const DECLARATION =
  /<meta\b[^<>]{0,200}?charset\s*=\s*["']?\s*([\w:-]+)|^\s*<\?xml\b[^<>]{0,100}?encoding\s*=\s*["']([\w:-]+)/i;

/** Browsers look at the first kilobyte only, but many pages declare their encoding later. */
export function declaredCharset(bytes: Uint8Array): string | undefined {
  const start = Buffer.from(bytes.buffer, bytes.byteOffset, Math.min(bytes.length, 32_768)).toString("latin1");
  const match = DECLARATION.exec(start);
  return match?.[1] ?? match?.[2];
}
