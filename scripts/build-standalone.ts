import { build, type Plugin } from "esbuild";

/** The lazy parts that a build or a comparison shows without any code. */
const SHOWN = [
  "/composition/composition",
  "/packages/packages",
  "/change-treemap",
  "/code-diff",
  "/federation/app-changes",
  "/explanation",
  "/modal",
];

// The file holds no code to show, so it never opens the other lazy views, or Monaco.
const withoutLazyViews: Plugin = {
  name: "without-lazy-views",
  setup: ({ onResolve }) =>
    onResolve({ filter: /./ }, ({ kind, path }) =>
      kind === "dynamic-import" && !SHOWN.some((end) => path.endsWith(end)) ? { external: true } : undefined,
    ),
};

/** The script and styles that `analyze --html` and `diff --html` put in their files. */
export async function buildStandalone(): Promise<void> {
  await build({
    stdin: { contents: 'import "./app/globals.css"; import "./components/standalone/main";', resolveDir: "." },
    outfile: "dist/standalone.js",
    bundle: true,
    minify: true,
    format: "esm",
    define: { "process.env.NODE_ENV": '"production"' },
    plugins: [withoutLazyViews],
    logLevel: "warning",
  });
}
