import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  { languageOptions: { globals: globals.browser }, rules: { eqeqeq: "error", "prefer-const": "error" } },
  { files: ["bindings/web/page/worker/**"], languageOptions: { globals: { ...globals.worker, wasm_bindgen: "readonly" } } },
  { files: [".ci/**"], languageOptions: { globals: globals.node } },
];
