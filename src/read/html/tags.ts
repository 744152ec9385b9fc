const names = (list: string): Set<string> => new Set(list.trim().split(/\s+/));

export const HEADINGS = names("h1 h2 h3 h4 h5 h6");

/** Tags that start a new block of text. */
export const BLOCK_TAGS = names(`
  address article aside blockquote body button caption center dd details dialog dir div dl dt fieldset figcaption
  figure footer form h1 h2 h3 h4 h5 h6 header hgroup hr legend li main menu nav noscript ol p pre section summary
  table tbody td tfoot th thead tr ul xmp`);

export const VOID_TAGS = names("area base basefont br col embed frame hr img input link meta param source track wbr");

/** Tags whose content is not text for reading. */
export const SILENT_TAGS = names(`
  annotation annotation-xml audio canvas datalist iframe noembed noframes rp rt script select style svg template
  textarea title video`);

export const LIST_TAGS = names("ul ol dl menu dir");
