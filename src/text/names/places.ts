import { romanized } from "./spelling.ts";

const LANGUAGES = ["en", "de", "fr", "es", "it", "pt", "ru"];
const OTHER_NAMES = { uk: "GB", usa: "US", us: "US", uae: "AE", hk: "HK", hongkong: "HK", korea: "KR", prc: "CN" };
const REGIONS = "europe asia pacific asiapacific africa america americas northamerica middleeast emea".split(" ");

let places: Map<string, string> | undefined;

function listPlaces(): Map<string, string> {
  const letters = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"];
  const codes = letters.flatMap((first) => letters.map((second) => first + second));
  const found = new Map([...Object.entries(OTHER_NAMES), ...REGIONS.map((name): [string, string] => [name, name])]);
  for (const language of LANGUAGES) {
    const names = new Intl.DisplayNames(language, { type: "region", fallback: "none" });
    for (const code of codes) {
      const name = romanized(names.of(code) ?? "").replace(/[^a-z]/g, "");
      if (name && !found.has(name)) found.set(name, code);
      // "Bank Rossii" is the Bank of Russia.
      if (language === "ru" && name.endsWith("iya")) found.set(name.replace(/ya$/, "i"), found.get(name) ?? code);
    }
  }
  return found;
}

/** One value for all the names of a country or region, which are written with no spaces. */
export function placeOf(name: string): string | undefined {
  places ??= listPlaces();
  return places.get(name);
}
