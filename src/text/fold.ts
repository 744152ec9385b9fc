/** Printable ASCII words, one space apart. */
const PLAIN = /^[!-~]+(?: [!-~]+){0,20}$/;

/** The form in which names are compared: no case, accents, curly apostrophes or extra spaces. */
export function foldName(name: string): string {
  if (PLAIN.test(name)) return name.toLowerCase();
  return name
    .normalize("NFKD")
    .replace(/[\u0300-\u036f]/g, "")
    .normalize("NFC")
    .toLowerCase()
    .replace(/ß/g, "ss")
    .replace(/ς/g, "σ")
    .replace(/[‘’ʼ]/g, "'")
    .replace(/\s+/g, " ")
    .trim();
}

/** A readable id. Letters of every script are kept; a name with no letter or digit gives "". */
export function slugify(name: string): string {
  return foldName(name)
    .replace(/'/g, "")
    .replace(/[^\p{L}\p{M}\p{N}]+/gu, "-")
    .replace(/^-|-$/g, "");
}
