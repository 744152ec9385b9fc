const TRACKING_PARAMETER = /^(utm_\w+|fbclid|gclid|msclkid|mc_cid|mc_eid|srsltid)(=|$)/i;

export function isWebUrl(url: string): boolean {
  return /^https?:\/\//i.test(url) && URL.canParse(url);
}

/** The address under which a board keeps a page: no fragment, tracking parameter or password. Others stay as given. */
export function sourceUrl(url: string): string {
  if (!isWebUrl(url.trim())) return url.trim();
  const address = new URL(url.trim());
  const parameters = address.search.slice(1).split("&");
  address.search = parameters.filter((parameter) => !TRACKING_PARAMETER.test(parameter)).join("&");
  address.hash = "";
  address.username = "";
  address.password = "";
  return address.href;
}
