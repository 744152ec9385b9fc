import { init, type WrappedPdfiumModule } from "@embedpdf/pdfium";
import { CorkboardError } from "../../errors.ts";
import { type Box, type Raster, type Turns, turnedBox } from "../../ocr/raster.ts";

import { withNewTrailer } from "./repair.ts";

interface Heaps {
  HEAPU8: Uint8Array;
  HEAPF32: Float32Array;
  HEAPF64: Float64Array;
  HEAPU32: Uint32Array;
}

export type Pdfium = WrappedPdfiumModule & { pdfium: Heaps };

const PASSWORD_ERROR = 4;
const SECURITY_ERROR = 5;
const GREY_BITMAP = 1;
const WITH_ANNOTATIONS = 1;

let loading: Promise<Pdfium> | undefined;

async function load(): Promise<Pdfium> {
  const api = await init({ print() {}, printErr() {} });
  api.PDFiumExt_Init();
  // These take only numbers and are called for every letter. The package's wrappers cost more than the calls.
  for (const name of [
    "GetUnicode",
    "GetLooseCharBox",
    "GetCharOrigin",
    "GetTextObject",
    "IsGenerated",
    "HasUnicodeMapError",
  ]) {
    Reflect.set(api, `FPDFText_${name}`, Reflect.get(api.pdfium, `_FPDFText_${name}`));
  }
  return api as Pdfium;
}

/** An open PDF. PDFium's functions answer through memory: give them `out`, and read it with the methods here. */
export class Pdf {
  readonly api: Pdfium;
  readonly handle: number;
  readonly form: number;
  readonly out: number;
  readonly isRepaired: boolean;
  private readonly formInfo: number;

  constructor(api: Pdfium, bytes: Uint8Array, password: string | undefined, isRepaired = false) {
    this.isRepaired = isRepaired;
    this.api = api;
    this.out = api.pdfium.wasmExports.malloc(bytes.length + 64);
    api.pdfium.HEAPU8.set(bytes, this.out + 64);
    const open = (key: string): number => api.FPDF_LoadMemDocument(this.out + 64, bytes.length, key);
    // One password is given for a whole folder, in which other files need none.
    this.handle = open("") || (password && api.FPDF_GetLastError() === PASSWORD_ERROR ? open(password) : 0);
    if (!this.handle) {
      api.pdfium.wasmExports.free(this.out);
      throw new CorkboardError("unreadable", whyClosed(api.FPDF_GetLastError(), password));
    }
    this.formInfo = api.PDFiumExt_OpenFormFillInfo();
    this.form = api.PDFiumExt_InitFormFillEnvironment(this.handle, this.formInfo);
  }

  float(index: number): number {
    return this.api.pdfium.HEAPF32[(this.out >>> 2) + index] as number;
  }

  double(index: number): number {
    return this.api.pdfium.HEAPF64[(this.out >>> 3) + index] as number;
  }

  integer(index: number): number {
    return this.api.pdfium.HEAPU32[(this.out >>> 2) + index] as number;
  }

  /** For the functions that first say how many bytes they need. */
  text(get: (buffer: number, length: number) => number, encoding: "utf16le" | "utf8" = "utf16le"): string {
    const length = get(0, 0);
    if (length <= 0) return "";
    const buffer = this.api.pdfium.wasmExports.malloc(length);
    get(buffer, length);
    const text = Buffer.from(this.api.pdfium.HEAPU8.buffer, buffer, length).toString(encoding);
    this.api.pdfium.wasmExports.free(buffer);
    return text.replaceAll("\0", "");
  }

  /** Gives nothing for a page that is missing or damaged. */
  withPage<Result>(index: number, use: (page: PdfPage) => Result): Result | undefined {
    const handle = this.api.FPDF_LoadPage(this.handle, index);
    if (!handle) return undefined;
    this.api.FORM_OnAfterLoadPage(handle, this.form);
    const result = use(new PdfPage(this, handle));
    this.api.FORM_OnBeforeClosePage(handle, this.form);
    this.api.FPDF_ClosePage(handle);
    return result;
  }

  close(): void {
    this.api.PDFiumExt_ExitFormFillEnvironment(this.form);
    this.api.PDFiumExt_CloseFormFillInfo(this.formInfo);
    this.api.FPDF_CloseDocument(this.handle);
    this.api.pdfium.wasmExports.free(this.out);
  }
}

/** `width` and `height` are in points, as the page is shown. */
export class PdfPage {
  readonly pdf: Pdf;
  readonly handle: number;
  readonly width: number;
  readonly height: number;
  readonly rotation: Turns;
  private readonly left: number;
  private readonly top: number;

  constructor(pdf: Pdf, handle: number) {
    this.pdf = pdf;
    this.handle = handle;
    this.width = pdf.api.FPDF_GetPageWidthF(handle);
    this.height = pdf.api.FPDF_GetPageHeightF(handle);
    this.rotation = pdf.api.FPDFPage_GetRotation(handle) & 3;
    pdf.api.FPDF_GetPageBoundingBox(handle, pdf.out);
    [this.left, this.top] = [pdf.float(0), pdf.float(1)];
  }

  /** Where a rectangle in the PDF's own coordinates is shown. */
  shown(x1: number, y1: number, x2: number, y2: number): Box {
    const box = {
      left: Math.min(x1, x2) - this.left,
      top: this.top - Math.max(y1, y2),
      right: Math.max(x1, x2) - this.left,
      bottom: this.top - Math.min(y1, y2),
    };
    return this.rotation % 2
      ? turnedBox(box, this.rotation, this.height, this.width)
      : turnedBox(box, this.rotation, this.width, this.height);
  }

  /** Draws the page at `wanted` pixels a point, or at fewer if it would pass `mostPixels`. */
  draw(wanted: number, mostPixels: number, withFields = false): { raster: Raster; scale: number } {
    const { api, form } = this.pdf;
    const scale = Math.min(
      wanted,
      Math.sqrt(mostPixels / (this.width * this.height)),
      20_000 / Math.max(this.width, this.height),
    );
    const [width, height] = [Math.max(1, Math.round(this.width * scale)), Math.max(1, Math.round(this.height * scale))];
    const buffer = api.pdfium.wasmExports.malloc(width * height);
    api.pdfium.HEAPU8.fill(255, buffer, buffer + width * height);
    const bitmap = api.FPDFBitmap_CreateEx(width, height, GREY_BITMAP, buffer, width);
    api.FPDF_RenderPageBitmap(bitmap, this.handle, 0, 0, width, height, 0, WITH_ANNOTATIONS);
    if (withFields) api.FPDF_FFLDraw(form, bitmap, this.handle, 0, 0, width, height, 0, WITH_ANNOTATIONS);
    const pixels = api.pdfium.HEAPU8.slice(buffer, buffer + width * height);
    api.FPDFBitmap_Destroy(bitmap);
    api.pdfium.wasmExports.free(buffer);
    return { raster: { width, height, pixels }, scale };
  }
}

function whyClosed(error: number, password: string | undefined): string {
  if (error === SECURITY_ERROR) return "The PDF is encrypted with a certificate or DRM. Save a copy without it.";
  if (error !== PASSWORD_ERROR) return "The PDF is damaged. Save or download it again.";
  return password
    ? "The PDF is encrypted, and the password is wrong."
    : "The PDF is encrypted. Give its password (`ingest --password`).";
}

function opened(api: Pdfium, bytes: Uint8Array, password: string | undefined): Pdf {
  try {
    return new Pdf(api, bytes, password);
  } catch (error) {
    const repaired = error instanceof CorkboardError ? withNewTrailer(bytes) : undefined;
    if (!repaired) throw error;
    return new Pdf(api, repaired, password, true);
  }
}

export async function withPdf<Result>(
  bytes: Uint8Array,
  password: string | undefined,
  use: (pdf: Pdf) => Promise<Result> | Result,
): Promise<Result> {
  loading ??= load();
  const api = await loading;
  let pdf: Pdf | undefined;
  try {
    pdf = opened(api, bytes, password);
    return await use(pdf);
  } catch (cause) {
    if (!(cause instanceof WebAssembly.RuntimeError)) throw cause;
    // After a trap, the instance's memory cannot be trusted.
    loading = pdf = undefined;
    throw new CorkboardError("unreadable", "The PDF is damaged, or too complex to read. Save or print it again.", {
      cause,
    });
  } finally {
    pdf?.close();
  }
}
