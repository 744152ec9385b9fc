import type { Box } from "../../ocr/raster.ts";
import type { PdfPage } from "./pdfium.ts";

export interface Annotation extends Box {
  text: string;
}

export interface Annotations {
  /** What is typed into a form's fields or onto the page, where it is shown. */
  values: Annotation[];
  comments: Annotation[];
  links: string[];
  /** Those that draw over the page, and so could be black boxes. */
  shapes: Box[];
  /** Places that are marked for redaction, which has not been carried out. */
  marked: Box[];
}

const KIND = { link: 2, freeText: 3, popup: 16, widget: 20, redact: 28 };
const FIELD = { checkBox: 2, radioButton: 3, comboBox: 4, listBox: 5, text: 6 };
/** The flags Hidden and NoView. */
const UNSEEN = 2 | 32;
const PASSWORD_FIELD = 1 << 13;
const MOST = 5000;

export function annotationsOf(page: PdfPage): Annotations {
  const { pdf } = page;
  const { api } = pdf;
  const found: Annotations = { values: [], comments: [], links: [], shapes: [], marked: [] };
  for (let at = 0, count = Math.min(MOST, api.FPDFPage_GetAnnotCount(page.handle)); at < count; at++) {
    const annotation = api.FPDFPage_GetAnnot(page.handle, at);
    if (!annotation) continue;
    const kind = api.FPDFAnnot_GetSubtype(annotation);
    const entry = (key: string): string =>
      pdf.text((buffer, length) => api.FPDFAnnot_GetStringValue(annotation, key, buffer, length)).trim();
    api.FPDFAnnot_GetRect(annotation, pdf.out);
    const box = page.shown(pdf.float(0), pdf.float(1), pdf.float(2), pdf.float(3));
    if (kind === KIND.link) {
      const action = api.FPDFLink_GetAction(api.FPDFAnnot_GetLink(annotation));
      const url = action
        ? pdf.text((buffer, length) => api.FPDFAction_GetURIPath(pdf.handle, action, buffer, length), "utf8")
        : "";
      if (url) found.links.push(url);
    } else if (kind !== KIND.popup && !(api.FPDFAnnot_GetFlags(annotation) & UNSEEN)) {
      const text = kind === KIND.widget ? fieldValueOf(page, annotation) : entry("Contents");
      if (kind === KIND.redact) found.marked.push(box);
      else if (text && (kind === KIND.widget || kind === KIND.freeText)) found.values.push({ ...box, text });
      else if (text) found.comments.push({ ...box, text: `Comment${entry("T") && ` by ${entry("T")}`}: ${text}` });
      if (kind !== KIND.widget) found.shapes.push(box);
    }
    api.FPDFPage_CloseAnnot(annotation);
  }
  return found;
}

function fieldValueOf({ pdf }: PdfPage, annotation: number): string {
  const { api, form } = pdf;
  const kind = api.FPDFAnnot_GetFormFieldType(form, annotation);
  if (kind === FIELD.checkBox || kind === FIELD.radioButton)
    return api.FPDFAnnot_IsChecked(form, annotation) ? "[x]" : "[ ]";
  if (kind === FIELD.comboBox || kind === FIELD.listBox) {
    // The stored value may be a code for the words that are shown.
    const options = Array.from({ length: Math.max(0, api.FPDFAnnot_GetOptionCount(form, annotation)) }, (_, at) => at);
    const chosen = options.filter((at) => api.FPDFAnnot_IsOptionSelected(form, annotation, at));
    const labels = chosen.map((at) =>
      pdf.text((buffer, length) => api.FPDFAnnot_GetOptionLabel(form, annotation, at, buffer, length)),
    );
    if (labels.length > 0) return labels.join(", ").trim();
  } else if (kind < 0)
    return pdf.text((buffer, length) => api.FPDFAnnot_GetStringValue(annotation, "V", buffer, length)).trim();
  else if (kind !== FIELD.text || api.FPDFAnnot_GetFormFieldFlags(form, annotation) & PASSWORD_FIELD) return "";
  return pdf.text((buffer, length) => api.FPDFAnnot_GetFormFieldValue(form, annotation, buffer, length)).trim();
}
