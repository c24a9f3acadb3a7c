// One configuration for the whole repository; `npm run lint` applies it from the top folder.
import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

export default [
  { ignores: ["**/target/", "**/target-*/", "**/dist/", "**/out/", "**/generated/", "compiler/src/web/built/", "tests/released/"] },
  js.configs.recommended,
  // Tests and scripts run in Node and hand functions to a page, so both sets of globals apply.
  { languageOptions: { globals: { ...globals.browser, ...globals.node } } },
  { rules: { eqeqeq: ["error", "always", { null: "ignore" }], "prefer-const": "error" } },
  ...typescript.configs.strict.map((config) => ({ ...config, files: ["**/*.ts", "**/*.mts"] })),
  {
    files: ["**/*.ts", "**/*.mts"],
    languageOptions: { parserOptions: { tsconfigRootDir: import.meta.dirname } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-non-null-assertion": "off",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }],
    },
  },
  // The loader's labels tell the bundler what to drop.
  { files: ["www/src/loader/*.ts"], rules: { "no-unused-labels": "off" } },
];
