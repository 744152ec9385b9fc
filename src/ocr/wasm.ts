import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

export interface Pix {
  get_w(): number;
  get_h(): number;
  get_d(): number;
  get_spp(): number;
  get_wpl(): number;
  get_xres(): number;
  get_yres(): number;
  get_data(): number;
  get_colormap(): { get_array(): number; get_n(): number };
}

export interface TesseractApi {
  Init(folder: string, languages: string, engineMode: number): number;
  SetVariable(name: string, value: string): boolean;
  SetImageFile(orientation: number, angle: number): number;
  Recognize(monitor: null): number;
  GetHOCRText(page: number): string;
  Clear(): void;
  End(): void;
}

/** What we use of tesseract.js-core: Tesseract, and the Leptonica picture library inside it. */
interface Core {
  TessBaseAPI: new () => TesseractApi;
  Pix: unknown;
  FS: { writeFile(path: string, bytes: Uint8Array): void; unlink(path: string): void };
  wrapPointer(pointer: number, type: unknown): Pix;
  getPointer(wrapped: object): number;
  _malloc(size: number): number;
  _free(pointer: number): void;
  _pixReadHeaderMem(data: number, size: number, ...results: number[]): number;
  _pixReadMem(data: number, size: number): number;
  _pixDestroy(handle: number): void;
}

export interface Wasm {
  core: Core;
  memory: WebAssembly.Memory;
}

const require = createRequire(import.meta.url);

/** Each call gives an instance with its own memory. */
export async function loadWasm(): Promise<Wasm> {
  const [path, binary] = fastestBuild();
  const compiled = await WebAssembly.compile(binary);
  let memory: WebAssembly.Memory | undefined;
  const core: Core = await require(`${path}.js`)({
    print() {},
    printErr() {},
    // The package does not export its memory.
    instantiateWasm(imports: WebAssembly.Imports, done: (instance: WebAssembly.Instance) => void) {
      const instance = new WebAssembly.Instance(compiled, imports);
      memory = Object.values(instance.exports).find((value) => value instanceof WebAssembly.Memory);
      done(instance);
    },
  });
  return { core, memory: memory as WebAssembly.Memory };
}

function fastestBuild(): [path: string, binary: Uint8Array<ArrayBuffer>] {
  for (const build of ["relaxedsimd-lstm", "simd-lstm", "lstm"]) {
    const path = `tesseract.js-core/tesseract-core-${build}`;
    const binary = readFileSync(require.resolve(`${path}.wasm`));
    if (WebAssembly.validate(binary)) return [path, binary];
  }
  throw new Error("this runtime cannot run the OCR engine's WebAssembly");
}
