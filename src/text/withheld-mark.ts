/** Stands where a private name was. */
export const WITHHELD = "[name withheld]";
