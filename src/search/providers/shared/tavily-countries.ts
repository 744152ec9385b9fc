/** The countries that Tavily knows by their usual English names. */
const USUAL = `ad ae af al am ao ar at au az bb bd be bf bg bh bi bj bn bo br bs bt bw by bz ca cf ch cl cm cn
  co cr cu cv cy de dj dk do dz ec ee eg er es et fi fj fr ga gb ge gh gm gn gq gr gt hn hr ht hu
  id ie il in iq ir is it jm jo jp ke kg kh km kp kr kw kz lb li lk lr ls lt lu lv ly ma mc md me
  mg mk ml mn mr mt mu mv mw mx my mz na ne ng ni nl no np nz om pa pe pg ph pk pl pt py qa ro rs
  ru rw sa sd se sg si sk sn so ss sv sy td tg th tj tm tn tw tz ua ug us uy uz ve vn ye za zm zw`.split(/\s+/);

const OWN_NAMES: Record<string, string> = {
  ba: "bosnia and herzegovina",
  cg: "congo",
  cv: "cape verde",
  cz: "czech republic",
  mm: "myanmar",
  tr: "turkey",
  tt: "trinidad and tobago",
};

export function tavilyCountry(code = ""): string | undefined {
  if (OWN_NAMES[code] || !USUAL.includes(code)) return OWN_NAMES[code];
  return new Intl.DisplayNames("en", { type: "region" }).of(code.toUpperCase())?.toLowerCase();
}
