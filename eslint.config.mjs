import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import reactHooks from "eslint-plugin-react-hooks";
import importSort from "eslint-plugin-simple-import-sort";
import globals from "globals";
import typescript from "typescript-eslint";
import folders from "./scripts/lint-folders.mjs";

const TESTS = ["**/*.test.ts", "test/**", "e2e/**"];
/** In order: each imports only those before it. */
const CORE = [
  "util",
  "kernels",
  "sourcemap",
  "report",
  "formats",
  "toolchains",
  "binaries",
  "analysis",
  "graph",
  "federation",
  "diff",
  "inspect",
  "symbolicate",
];
const HOSTS = ["api", "cli", "client", "exports", "node", "plugin", "server"];

const ours = (...folders) => `^(@/lib/|(\\.\\./)+(lib/)?)(${folders.join("|")})(/|$)`;
const PAGES = "^@/(app|components)/|^(\\.\\./)+(app|components)/";
const FRAMEWORKS = "^(react|next|pg|@prisma/|@tanstack/)($|/|\\w)";

/** Imports point one way. This forbids the others for a set of files. */
const layer = (files, ...forbidden) => ({
  files,
  ignores: TESTS,
  rules: {
    "no-restricted-imports": [
      "error",
      {
        patterns: forbidden.map((regex) => ({ regex, message: "See docs/architecture.md for what may import what." })),
      },
    ],
  },
});

export default defineConfig(
  globalIgnores([
    ".next",
    ".scratch",
    ".chunkscope",
    "dist",
    "lib/kernels/generated",
    "lib/server/generated",
    "next-env.d.ts",
    "test-results",
    "test/toolchains/apps",
  ]),
  js.configs.recommended,
  typescript.configs.strict,
  {
    plugins: { "import-sort": importSort },
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: {
      "import-sort/imports": ["error", { groups: [["^\\u0000", "^node:", "^@?\\w", "^@/", "^\\."]] }],
      eqeqeq: ["error", "smart"],
      "no-nested-ternary": "error",
      "@typescript-eslint/no-invalid-void-type": "off",
      "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true, argsIgnorePattern: "^_" }],
    },
  },
  { files: ["**/*.{ts,tsx}"], ignores: TESTS, rules: { "@typescript-eslint/explicit-module-boundary-types": "error" } },
  { files: ["**/*.cjs"], rules: { "@typescript-eslint/no-require-imports": "off" } },
  // AssemblyScript has no coercion, so its `==` is strict.
  { files: ["assembly/**"], rules: { eqeqeq: "off" } },
  {
    files: ["components/**", "lib/client/**"],
    plugins: { "react-hooks": reactHooks },
    rules: { "react-hooks/rules-of-hooks": "error", "react-hooks/exhaustive-deps": "error" },
  },
  {
    files: ["lib/**", "components/**"].map((folder) => `${folder}/*.{ts,tsx}`),
    ignores: TESTS,
    plugins: { folders },
    rules: { "folders/one-way": ["error", { ordered: CORE.map((folder) => `lib/${folder}`) }] },
  },
  layer(
    CORE.map((folder) => `lib/${folder}/**`),
    ours(...HOSTS),
    PAGES,
    FRAMEWORKS,
    "^node:",
  ),
  layer(["lib/api/**"], ours("cli", "client", "node", "server"), PAGES, FRAMEWORKS, "^node:"),
  layer(["lib/node/**", "lib/plugin/**"], ours("cli", "client", "server"), PAGES, FRAMEWORKS),
  layer(["lib/client/**"], ours("cli", "node", "server"), PAGES, "^node:"),
  layer(["components/**"], ours("cli", "node", "server"), "^@/app/", "^node:"),
  layer(["lib/server/**"], ours("cli", "client"), PAGES),
  layer(["lib/cli/**", "app/api/**"], ours("client"), PAGES),
);
