import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import type { WrappedPdfiumModule } from "@embedpdf/pdfium";
import { requireOptional } from "../../base/package/optional.ts";

type Exported = (...args: number[]) => number;
type Name = Extract<keyof WrappedPdfiumModule, `FPDF${string}` | `FORM_${string}` | `PDFiumExt_${string}`>;

/** PDFium's C functions without the package's wrappers, which cost more than a call per character can afford. */
export type Pdfium = Record<Name | "malloc", Exported>;

/** The parts of Emscripten's runtime that we use. Its views of memory are replaced whenever the memory grows. */
export interface Runtime {
  wasmExports: Pdfium;
  HEAPU8: Uint8Array;
  HEAP32: Int32Array;
  HEAPF32: Float32Array;
  HEAPF64: Float64Array;
  addFunction(callback: Exported, signature: string): number;
}

// Node has this global, and its type definitions leave it to the DOM's.
declare const WebAssembly: {
  compile(bytes: Uint8Array): Promise<object>;
  Instance: new (module: object, imports: object) => object;
};

let compiled: Promise<object> | undefined;

/** A new instance for each document: WebAssembly memory never shrinks, and a bad file can corrupt it. */
export async function startPdfium(): Promise<Runtime> {
  const { init } = requireOptional<{ init(options: object): Promise<{ pdfium: Runtime }> }>("@embedpdf/pdfium");
  compiled ??= readFile(createRequire(import.meta.url).resolve("@embedpdf/pdfium/pdfium.wasm")).then((bytes) =>
    WebAssembly.compile(bytes),
  );
  const module = await compiled;
  const { pdfium } = await init({
    instantiateWasm: (imports: object, ready: (instance: object, module: object) => void) =>
      ready(new WebAssembly.Instance(module, imports), module),
    // Stdout carries the protocol.
    print: () => {},
    printErr: () => {},
  });
  pdfium.wasmExports.PDFiumExt_Init();
  return pdfium;
}
