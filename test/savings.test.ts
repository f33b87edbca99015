// Each kind of advice is applied to an app, which is then built again.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import type { Saving } from "@/lib/graph/savings/saving";
import { sumOf } from "@/lib/util/collections";
import { type Bundler, writeFiles } from "./support/bundlers";
import {
  analysisOf,
  type App,
  buildApp,
  errorOf,
  prose,
  reportOn,
  savedBetween,
  withoutStats,
} from "./support/rebuild";
import { cli, cliJson } from "./support/server";

const packageOf = (name: string, files: App, fields: object = { type: "module", sideEffects: false }): App =>
  Object.fromEntries(
    Object.entries({
      "package.json": JSON.stringify({ name: path.basename(name), main: "index.js", ...fields }),
      ...files,
    }).map(([file, text]) => [`node_modules/${name}/${file}`, text]),
  );
const filesNamed = (names: string[], folder: string, code: (name: string, index: number) => string): App =>
  Object.fromEntries(names.map((name, index) => [`${folder}${name}.js`, code(name, index)]));

const LOCALES = ["de", "en", "es", "fi", "fr", "it", "ja", "nl", "pl", "sv"];
const SHAPES = ["arc", "box", "dot", "line", "ring", "star"];
const EDITOR = `const HELP = [${prose(1, 20_000)}];\nexport function edit(key) { return HELP[key]; }`;

interface Case {
  app: App;
  /** The files as they are once the advice is taken. */
  cure: App;
  saving: Partial<Saving>;
  /** Of an upper bound, what the cure has to keep. */
  kept?: number;
}

const CASES: Record<string, Case> = {
  lazy: {
    app: {
      "src/main.js":
        'import { start } from "./start.js";\nimport { edit } from "./editor.js";\nstart();\nonclick = (event) => console.log(edit(event.x));',
      "src/start.js": `const TEXT = [${prose(2, 20_000)}];\nexport function start() { console.log(TEXT[location.hash]); }`,
      "src/editor.js": EDITOR,
    },
    cure: {
      "src/main.js":
        'import { start } from "./start.js";\nstart();\nonclick = (event) => import("./editor.js").then((m) => console.log(m.edit(event.x)));',
    },
    saving: {
      kind: "lazy",
      subject: "src/editor.js",
      places: [expect.objectContaining({ module: "src/main.js", line: 2 })],
    },
  },
  locales: {
    app: {
      "src/main.js": '// Texts\nimport * as all from "talk";\nconsole.log(all[navigator.language]);',
      ...packageOf("talk", {
        "index.js": LOCALES.map((name) => `export { ${name} } from "./i18n/${name}.js";`).join("\n"),
        ...filesNamed(LOCALES, "i18n/", (name, index) => `export const ${name} = [${prose(index, 3000)}];`),
      }),
    },
    cure: { "src/main.js": 'import { de } from "talk";\nconsole.log({ de }[navigator.language]);' },
    saving: {
      kind: "variants",
      subject: "talk",
      places: [expect.objectContaining({ module: "src/main.js", line: 2 })],
    },
  },
  namespace: {
    app: {
      "src/main.js": 'import * as shapes from "draw";\nconsole.log(shapes[location.hash]);',
      ...packageOf("draw", {
        "index.js": SHAPES.map((name) => `export { ${name} } from "./${name}.js";`).join("\n"),
        ...filesNamed(SHAPES, "", (name, index) => `export const ${name} = [${prose(index, 3000)}];`),
      }),
    },
    cure: { "src/main.js": 'import { arc } from "draw";\nconsole.log({ arc }[location.hash]);' },
    saving: { kind: "namespace", subject: "draw", isUpperBound: true },
    kept: 3000,
  },
  CommonJS: {
    app: {
      "src/main.js": 'import { arc } from "draw";\nconsole.log(arc());',
      ...packageOf(
        "draw",
        {
          "index.js": `module.exports = Object.freeze({ ${SHAPES.map((name) => `${name}: require("./lib/${name}.js")`).join(", ")} });`,
          ...filesNamed(SHAPES, "lib/", (_, index) => `module.exports = () => ${prose(index, 3000)};`),
        },
        {},
      ),
    },
    cure: { "src/main.js": 'import arc from "draw/lib/arc";\nconsole.log(arc());' },
    saving: { kind: "commonjs", advice: expect.stringContaining('"draw/lib/arc"'), isUpperBound: false },
  },
  effects: {
    app: {
      "src/main.js": 'import { plain } from "./ui/index.js";\nconsole.log(plain(location.hash), plain(1));',
      "src/ui/index.js": 'export * from "./plain.js";\nexport * from "./fancy.js";',
      "src/ui/plain.js": "export function plain(text) { return `<p>${text}`; }",
      "src/ui/fancy.js": `export class Fancy extends HTMLElement { text = ${prose(1, 8000)}; }\ncustomElements.define("x-fancy", Fancy);`,
    },
    cure: { "src/main.js": 'import { plain } from "./ui/plain.js";\nconsole.log(plain(location.hash), plain(1));' },
    saving: { kind: "effects", subject: "src/ui/fancy.js" },
  },
  replacement: {
    app: {
      "src/main.js": 'import assign from "object-assign";\nconsole.log(assign({}, location));',
      ...packageOf(
        "object-assign",
        { "index.js": `module.exports = (a, b) => Object.assign(a, b) || ${prose(1, 8000)};` },
        {},
      ),
    },
    cure: { "src/main.js": "console.log(Object.assign({}, location));" },
    saving: { kind: "replacement", advice: expect.stringContaining("built-in Object.assign"), isUpperBound: false },
  },
  duplicate: {
    app: {
      "src/main.js":
        'import { edit } from "text";\nimport { widget } from "widget";\nconsole.log(edit(name), widget(name));',
      ...packageOf("text", { "index.js": EDITOR }),
      ...packageOf("widget", {
        "index.js": 'import { edit } from "text";\nexport const widget = (key) => edit(key + 1);',
      }),
      ...packageOf("widget/node_modules/text", { "index.js": `${EDITOR}\nexport const version = 1;` }),
    },
    cure: {
      "node_modules/widget/index.js":
        'import { edit } from "../text/index.js";\nexport const widget = (key) => edit(key + 1);',
    },
    saving: { kind: "duplicate", subject: "text" },
  },
};

const BUNDLERS: Bundler[] = ["esbuild", "vite", "rspack"];

test.each(Object.keys(CASES).flatMap((name) => BUNDLERS.map((bundler) => [name, bundler] as const)))(
  "%s, built by %s: the cure saves what was promised",
  async (name, bundler) => {
    const { app, cure, saving, kept = 0 } = CASES[name];
    const { report, graph } = await analysisOf(await withoutStats(await buildApp(bundler, app)));
    expect(graph.savings).toMatchObject([saving]);
    const real = savedBetween(report, await reportOn(await buildApp(bundler, { ...app, ...cure })));
    // A cure may also rid the build of the bundler's helpers for namespaces or CommonJS.
    expect(errorOf(graph.savings[0].initial.bytes - kept, real, 700)).toBeLessThan(0.03);
  },
);

test("with coverage, what ran at start is not made lazy, and what did not is", async () => {
  const main =
    'import { edit } from "./editor.js";\nimport { start } from "./start.js";\nif (!globalThis.never) console.log(start(0));\nglobalThis.actions = [edit];';
  const start = `const TEXT = [${prose(2, 20_000)}];\nexport function start(key) { return TEXT[key]; }`;
  const folder = await buildApp(
    "esbuild",
    { "src/main.js": main, "src/editor.js": EDITOR, "src/start.js": start },
    { entryNames: "[name]" },
  );
  expect((await analysisOf(folder)).graph.savings).toMatchObject([{ kind: "lazy", subject: "src/start.js" }]);

  const { Session } = await import("node:inspector/promises");
  const { runInNewContext } = await import("node:vm");
  const session = new Session();
  session.connect();
  await session.post("Profiler.enable");
  await session.post("Profiler.startPreciseCoverage", { callCount: true, detailed: true });
  runInNewContext(
    fs.readFileSync(path.join(folder, "main.js"), "utf8"),
    { console: { log() {} } },
    "http://localhost/main.js",
  );
  const { result } = await session.post("Profiler.takePreciseCoverage");
  session.disconnect();
  writeFiles(folder, {
    "coverage.json": JSON.stringify({ result: result.filter(({ url }) => url === "http://localhost/main.js") }),
  });

  const { report, graph } = await analysisOf(folder);
  expect(graph.savings).toMatchObject([{ kind: "never-ran", subject: "src/editor.js" }]);
  const cured = main.replace(/^.*\n/, "").replace("[edit]", '[() => import("./editor.js")]');
  const rebuilt = await reportOn(
    await buildApp("esbuild", { "src/main.js": cured, "src/editor.js": EDITOR, "src/start.js": start }),
  );
  expect(errorOf(graph.savings[0].initial.bytes, savedBetween(report, rebuilt))).toBeLessThan(0.03);
});

test("an entry that mounts its app in a branch is not told to load its renderer later", async () => {
  const folder = await buildApp("vite", {
    "src/main.js":
      'import { createRoot } from "react-dom/client";\nimport { edit } from "./editor.js";\nif (self.root) createRoot(self.root).render("Hello");\nonclick = (event) => console.log(edit(event.x));',
    "src/editor.js": EDITOR,
  });
  const { savings } = await cliJson(["analyze", folder, "--savings"]);
  expect(savings.map(({ subject }: Saving) => subject)).toEqual(["src/editor.js"]);
});

test("tiny chunks that load together save their wrappers, and compress better as one", async () => {
  const app = {
    "src/main.js": `${SHAPES.map((name) => `import { ${name} } from "./${name}.js";`).join("\n")}\nconsole.log(${SHAPES.map((name) => `${name}(name)`)}, ${prose(9, 5000)});`,
    ...filesNamed(
      SHAPES,
      "src/",
      (name, index) => `export function ${name}(key) { return ${prose(index, 800)}[key]; }`,
    ),
  };
  const groupsOf = (names: string[]) => ({
    optimization: {
      concatenateModules: false,
      splitChunks: {
        cacheGroups: Object.fromEntries(
          SHAPES.map((shape, index) => [
            shape,
            { test: new RegExp(`${shape}\\.js`), name: names[index], chunks: "all", enforce: true },
          ]),
        ),
      },
    },
  });
  const { report, graph } = await analysisOf(await buildApp("rspack", app, groupsOf(SHAPES)));
  expect(graph.savings).toMatchObject([{ kind: "tiny-chunks", title: expect.stringContaining("6 tiny chunks") }]);
  const rebuilt = await reportOn(await buildApp("rspack", app, groupsOf(SHAPES.map(() => "shapes"))));
  for (const metric of ["bytes", "gzip"] as const)
    expect(errorOf(graph.savings[0].initial[metric], savedBetween(report, rebuilt, metric), 50), metric).toBeLessThan(
      0.15,
    );
});

test("no byte is promised twice, and analyze prints the savings only when asked", async () => {
  const folder = await buildApp("esbuild", {
    ...CASES.locales.app,
    "src/main.js": 'import { greet } from "./greet.js";\nonclick = () => greet();',
    "src/greet.js": `import * as all from "talk";\nexport const greet = () => [all[navigator.language], ${prose(99, 9000)}];`,
  });
  const { savings, initial, findings } = await cliJson(["analyze", folder, "--savings"]);
  expect(savings).toMatchObject([{ kind: "variants" }, { kind: "lazy", alone: { bytes: expect.any(Number) } }]);
  expect(sumOf<Saving>(savings, (saving) => saving.initial.bytes)).toBeLessThan(initial.bytes);
  expect(savings[0].initial.bytes + savings[1].initial.bytes).toBeCloseTo(savings[1].alone.bytes, -1);
  expect(findings).toMatchObject([{ code: "all-variants", package: "talk", isSaving: true }]);
  expect(errorOf(findings[0].cost.bytes, savings[0].initial.bytes)).toBeLessThan(0.01);

  expect((await cli(["analyze", folder, "--savings"])).stdout).toMatch(
    /1\. Keep one of the 10 locales of talk.*src\/greet\.js:1 /s,
  );
  expect(await cliJson(["analyze", folder])).not.toHaveProperty("savings");
});
