// Holds what-if to real rebuilds: npx tsx bench/savings.ts [BUNDLER…]
import { Forecaster } from "../lib/graph/what-if";
import { type Bundler, BUNDLERS } from "../test/support/bundlers";
import { analysisOf, type App, buildApp, reportOn, withoutStats } from "../test/support/rebuild";

/** What each feature imports. They overlap, so that what leaves with one depends on the others. */
const FEATURES: Record<string, [names: string, from: string]> = {
  agenda: ["formatRelative, eachWeekOfInterval", "date-fns"],
  expiry: ["formatDuration, intervalToDuration, parseISO", "date-fns"],
  settings: ["merge, throttle", "lodash-es"],
  ranking: ["orderBy, uniqBy, throttle", "lodash-es"],
  network: ["forceSimulation, forceManyBody, forceLink", "d3-force"],
  upgrade: ["subset, coerce", "semver"],
};

function appWith({ remove = "", defer = "" }: { remove?: string; defer?: string } = {}): App {
  const eager = Object.keys(FEATURES).filter((name) => name !== remove && name !== defer);
  const features = Object.entries(FEATURES).map(([name, [names, from]]) => [
    `src/features/${name}.js`,
    `import { ${names} } from "${from}";\nexport function ${name}(input) { return [${names}].map((use) => use(input)); }`,
  ]);
  return {
    ...Object.fromEntries(features),
    "src/features/index.js": eager.map((name) => `export * from "./${name}.js";`).join("\n"),
    "src/main.js": [
      `import { ${eager.join(", ")} } from "./features/index.js";`,
      ...eager.map((name) => `addEventListener("${name}", ${name});`),
      defer &&
        `addEventListener("${defer}", (event) => import("./features/${defer}.js").then((m) => m.${defer}(event)));`,
    ].join("\n"),
  };
}

function summaryOf(errors: number[]): string {
  const sorted = errors.toSorted((a, b) => a - b);
  const median = (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
  return [median, sorted[sorted.length - 1]].map((error) => `${(100 * error).toFixed(1)}%`).join(" / ");
}

for (const bundler of process.argv.length > 2 ? (process.argv.slice(2) as Bundler[]) : BUNDLERS) {
  const { report, graph } = await analysisOf(await withoutStats(await buildApp(bundler, appWith())));
  const forecaster = new Forecaster(report, graph);
  const sizes = new Map<string, { bytes: number; gzip: number }>();
  for (const verb of ["remove", "defer"] as const) {
    const errors = { bytes: [] as number[], gzip: [] as number[] };
    for (const name of Object.keys(FEATURES)) {
      const rebuilt = await reportOn(await buildApp(bundler, appWith({ [verb]: name })));
      const { initial } = forecaster.whatIf({ remove: [], defer: [], [verb]: [`features/${name}.js`] });
      if (!initial || !rebuilt.initial) throw new Error(`What ${bundler} loads at start is not known.`);
      const real = {
        bytes: initial.bytes.base - rebuilt.initial.bytes,
        gzip: initial.gzip.base - rebuilt.initial.gzip,
      };
      if (verb === "remove") sizes.set(name, real);
      // Deferring can save nothing, so its errors too are shares of what removing the feature saves.
      for (const metric of ["bytes", "gzip"] as const)
        errors[metric].push(Math.abs(-initial[metric].delta - real[metric]) / (sizes.get(name)?.[metric] ?? 1));
      console.error(`${bundler} ${verb} ${name}: promised ${-initial.bytes.delta}, saved ${real.bytes}`);
    }
    console.log(
      `${bundler} --${verb}, median / worst: bytes ${summaryOf(errors.bytes)}, gzip ${summaryOf(errors.gzip)}`,
    );
  }
}
