/** One WebAssembly program: where it is, or its gzipped bytes in Base64; and for a worker, its bindings. */
interface Program {
  url?: string;
  packed?: string;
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
