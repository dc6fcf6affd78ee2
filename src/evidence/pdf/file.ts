import { closeSync, openSync, readSync } from "node:fs";
import { errorMessage, Failure } from "../../base/errors/failure.ts";
import type { Size } from "../../base/images/canvas.ts";
import { fileSize } from "../../base/text/read.ts";
import { plural } from "../../base/text/wording.ts";
import { type Runtime, startPdfium } from "./pdfium.ts";

export const MAX_SOURCE_BYTES = 200 * 2 ** 20;
const MAX_PAGES = 3000;
const LOADED_PAGES = 3;
const SCRATCH_BYTES = 64;
const [PASSWORD_ERROR, SECURITY_ERROR] = [4, 5];

/** A loaded page, valid until others are loaded. Its size is as displayed. */
export interface OpenPage extends Size {
  runtime: Runtime;
  handle: number;
  /** The address of a few bytes for PDFium's output parameters. */
  scratch: number;
}

export const tooLarge = (name: string): Failure =>
  new Failure(
    "too_large",
    `${name} is larger than the limit of ${MAX_SOURCE_BYTES / 2 ** 20} MB for a source.`,
    "Save the pages that you need as a file of their own.",
  );

const damaged = (name: string, detail: string): Failure =>
  new Failure("damaged_source", `${name} is damaged: ${detail}.`, "Download or export it again.");

export const encrypted = (name: string): Failure =>
  new Failure(
    "encrypted_source",
    `${name} is encrypted, and needs a password or a certificate to open.`,
    "Open it in its own program and save a copy without the protection.",
  );

/** PDFium reads blocks as it needs them, so a large file is never in memory whole. */
function loadDocument(runtime: Runtime, descriptor: number, size: number): number {
  const readBlock = (_: number, position: number, buffer: number, length: number): number =>
    Number(readSync(descriptor, runtime.HEAPU8, buffer, length, position) === length);
  const access = runtime.wasmExports.malloc(12);
  runtime.HEAP32.set([size, runtime.addFunction(readBlock, "iiiii"), 0], access / 4);
  return runtime.wasmExports.FPDF_LoadCustomDocument(access, 0);
}

export class PdfFile {
  readonly pageCount: number;
  readonly #runtime: Runtime;
  readonly #name: string;
  readonly #document: number;
  readonly #scratch: number;
  readonly #form: number;
  readonly #loaded = new Map<number, OpenPage>();

  private constructor(runtime: Runtime, descriptor: number, size: number, name: string) {
    const pdfium = runtime.wasmExports;
    [this.#runtime, this.#name, this.#scratch] = [runtime, name, pdfium.malloc(SCRATCH_BYTES)];
    this.#document = loadDocument(runtime, descriptor, size);
    if (!this.#document) {
      if ([PASSWORD_ERROR, SECURITY_ERROR].includes(pdfium.FPDF_GetLastError())) throw encrypted(name);
      throw damaged(name, "it starts like a PDF, but the rest is cut short or corrupt");
    }
    this.pageCount = pdfium.FPDF_GetPageCount(this.#document);
    if (this.pageCount === 0) throw damaged(name, "it has no pages");
    if (this.pageCount > MAX_PAGES) {
      const message = `${name} has ${plural(this.pageCount, "page")}; the limit is ${plural(MAX_PAGES, "page")}.`;
      throw new Failure("too_large", message, "Save the pages that you need as a file of their own.");
    }
    this.#form =
      pdfium.FPDF_GetFormType(this.#document) &&
      pdfium.PDFiumExt_InitFormFillEnvironment(this.#document, pdfium.PDFiumExt_OpenFormFillInfo());
  }

  /** Opens a file for the length of `work`. Everything that PDFium allocated goes with its instance. */
  static async use<T>(path: string, name: string, work: (file: PdfFile) => Promise<T>): Promise<T> {
    const size = fileSize(path, name);
    const runtime = await startPdfium();
    const descriptor = openSync(path, "r");
    try {
      return await work(new PdfFile(runtime, descriptor, size, name));
    } catch (error) {
      const trapped = error instanceof Error && error.name === "RuntimeError";
      throw trapped ? damaged(name, `PDFium could not process it (${errorMessage(error)})`) : error;
    } finally {
      closeSync(descriptor);
    }
  }

  /** Loads a page. The last few stay loaded, with their decoded pictures, since claims gather on the same pages. */
  page(number: number): OpenPage {
    const pdfium = this.#runtime.wasmExports;
    const page = this.#loaded.get(number) ?? this.#open(number);
    this.#loaded.delete(number);
    this.#loaded.set(number, page);
    const [oldest] = this.#loaded;
    if (oldest && this.#loaded.size > LOADED_PAGES) {
      pdfium.FPDF_ClosePage(oldest[1].handle);
      this.#loaded.delete(oldest[0]);
    }
    return page;
  }

  #open(number: number): OpenPage {
    const pdfium = this.#runtime.wasmExports;
    if (this.#form) this.#flattenFields(number);
    const handle = this.#loadPage(number);
    const [width, height] = [pdfium.FPDF_GetPageWidthF(handle), pdfium.FPDF_GetPageHeightF(handle)];
    return { runtime: this.#runtime, handle, scratch: this.#scratch, width, height };
  }

  #loadPage(number: number): number {
    const handle = this.#runtime.wasmExports.FPDF_LoadPage(this.#document, number - 1);
    if (!handle) throw damaged(this.#name, `page ${number} cannot be read`);
    return handle;
  }

  /** What was typed into a form is not page text until it is merged into the page. The file stays as it is. */
  #flattenFields(number: number): void {
    const pdfium = this.#runtime.wasmExports;
    const handle = this.#loadPage(number);
    if (pdfium.FPDFPage_GetAnnotCount(handle) > 0) {
      pdfium.FORM_OnAfterLoadPage(handle, this.#form);
      pdfium.FORM_OnBeforeClosePage(handle, this.#form);
      pdfium.FPDFPage_Flatten(handle, 0);
    }
    pdfium.FPDF_ClosePage(handle);
  }
}
