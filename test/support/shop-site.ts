import { chunk, codeOf, type Contents } from "./fixtures";

interface Site {
  /** The page that loads the package `charts`, if any does. */
  chartsIn?: "cart" | "admin" | null;
  chartsBytes?: number;
  hasCart?: boolean;
  hasMaps?: boolean;
}

/** A site of a few pages. Like many, it always has one small script without a map. */
export function shopSite({ chartsIn = null, chartsBytes = 4000, hasCart = true, hasMaps = true }: Site = {}): Contents {
  const contents: Contents = { "polyfill.js": codeOf(300, "p") };
  for (const page of ["index", "admin", ...(hasCart ? ["cart"] : [])]) {
    const hasCharts = page === chartsIn;
    const own: Parameters<typeof chunk>[1] = [`src/${page}.js`, `${page}();`, hasCharts ? 'import "charts";' : ""];
    const charts: Parameters<typeof chunk>[1] = ["node_modules/charts/index.js", codeOf(chartsBytes)];
    Object.assign(contents, chunk(`${page}.js`, own, ...(hasCharts ? [charts] : [])));
    contents[`${page}.html`] = `<script type="module" src="${page}.js"></script>`;
  }
  return Object.fromEntries(Object.entries(contents).filter(([path]) => hasMaps || !path.endsWith(".map")));
}
