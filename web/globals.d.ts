/** One WebAssembly program. It has either `url` or `packed`. */
interface Program {
  url?: string;
  /** Its gzipped bytes, in Base64. */
  packed?: string;
  /** For a worker, the JavaScript that wasm-bindgen wrote. */
  bindings?: string;
}

/** Written into the page by scripts/finish-site.mjs. */
declare const sigmafixPrograms: Record<string, Program>;

declare const wasm_bindgen: {
  (options: { module_or_path: WebAssembly.Module }): Promise<unknown>;
  initSync(options: { module: WebAssembly.Module }): unknown;
  serve(message: unknown): unknown;
};

interface Window {
  sigmafixHost: unknown;
}
