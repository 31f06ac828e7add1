import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["dist", "release", "target"] },
  js.configs.recommended,
  { files: ["web/*.js"], languageOptions: { sourceType: "script", globals: { ...globals.browser, sigmafixPrograms: "readonly", wasm_bindgen: "readonly" } } },
  { files: ["scripts/*.mjs"], languageOptions: { globals: globals.node } },
  // These also hold functions that run in the page.
  { files: ["tests/*.mjs", "bench/*.mjs"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
