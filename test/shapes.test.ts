// Builds large enough for the indexes and limits that keep the work linear. Their speed is in bench/shapes.ts.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { listEntries } from "@/lib/analysis/loading/list-entries";
import { rationedWalk } from "@/lib/analysis/loading/rationed-walk";
import { checkPolicy } from "@/lib/diff/check-policy";
import { diff } from "@/lib/diff/diff";
import { asyncFilesOf, entriesLoadingLater } from "@/lib/report/async-files";
import type { Report } from "@/lib/report/types";
import { jsonWithWholeLists, withWholeLists } from "@/lib/report/whole-lists";
import { chunkNodes } from "@/lib/toolchains/chunk-nodes";
import { reachable } from "@/lib/util/collections";
import { bundleOf, chunk, codeOf, codesOf, type Contents, modulesOf, reportOf } from "./support/fixtures";

type Piece = Parameters<typeof bundleOf>[number];

const range = (count: number) => [...Array(count).keys()];
const many = (count: number, make: (at: number) => Contents): Contents => Object.assign({}, ...range(count).map(make));
const hexOf = (seed: number) => (Math.imul(seed + 1, 0x9e3779b1) >>> 0).toString(16).padStart(8, "0");

describe("pages that can each load every chunk", () => {
  const siteOf = (count: number) => {
    const links: Record<string, string[]> = { "router.js": range(count).map((at) => `view${at}.js`) };
    for (const at of range(count)) links[`view${at}.js`] = ["router.js"];
    links["admin.js"] = ["users.js"];
    const nodeOf = chunkNodes(
      (path: string) => [path],
      (path) => links[path] ?? [],
    );
    const pageOf = (path: string) => ({
      name: path.replace(".js", ".html"),
      kind: "page" as const,
      declaredIn: null,
      initialFiles: [path],
      lazyFrom: [[nodeOf(path)]],
      sizes: { bytes: 1, gzip: 1 },
    });
    return listEntries([...links["router.js"], "admin.js"].map(pageOf));
  };

  test("are listed in full up to a million paths", () => {
    const { entries, lazyGraph } = siteOf(200);
    expect(lazyGraph).toBeUndefined();
    expect(entries.map(({ asyncFiles }) => asyncFiles.length)).toEqual([...range(200).map(() => 200), 1]);
  });

  test("beyond that, a file is listed under ten entries, and the graph has the rest", () => {
    const site = siteOf(1100);
    const lengths = site.entries.map(({ asyncFiles }) => asyncFiles.length);
    expect(lengths).toEqual([...range(1100).map((at) => (at < 10 ? 1100 : 0)), 1]);
    const others = range(1100).flatMap((at) => (at === 500 ? [] : `view${at}.js`));
    expect(asyncFilesOf(site, site.entries[500])).toEqual(["router.js", ...others]);
    expect(entriesLoadingLater(site, "view7.js")).toHaveLength(1099);
    expect(entriesLoadingLater(site, "users.js").map(({ name }) => name)).toEqual(["admin.html"]);
  });

  test("programs get whole lists all the same, for as long as the JSON can be parsed", () => {
    const site = siteOf(1010) as Report;
    const whole = withWholeLists(site);
    expect(whole.lazyGraph).toBeUndefined();
    for (const at of [0, 500, 1009, 1010])
      expect(whole.entries[at].asyncFiles).toEqual(asyncFilesOf(site, site.entries[at]));
    const printed = JSON.parse([...jsonWithWholeLists({ ...site, target: "browser" })].join(""));
    expect(Object.keys(printed)).toEqual(["target", "entries"]);
    expect(printed.entries.slice(-3)).toEqual(whole.entries.slice(-3));
    expect(withWholeLists(site, 1e6)).toBe(site);
    expect([...jsonWithWholeLists(site, 1e6)]).toEqual([JSON.stringify(site)]);
  });
});

test("a rationed walk gives each node to the first walks that can reach it", () => {
  const node = fc.nat(7);
  const graphs = fc.array(fc.array(node, { maxLength: 3 }), { minLength: 8, maxLength: 8 });
  fc.assert(
    fc.property(graphs, fc.array(node), fc.integer({ min: 1, max: 3 }), (graph, starts, most) => {
      const walk = rationedWalk((from: number) => graph[from], most);
      const whole = starts.map((start) => reachable([start], (from) => graph[from]));
      for (const [at, start] of starts.entries()) {
        const isLeft = (each: number) => whole.slice(0, at).filter((earlier) => earlier.has(each)).length < most;
        expect([...walk([start])]).toEqual([...whole[at]].filter(isLeft));
      }
    }),
    { seed: 1 },
  );
});

test("a page gets the entries all of whose files it loads, among many that share a runtime", async () => {
  const { entries } = await reportOf({
    "runtime.js": "start();",
    ...many(4, (at) => ({ [`app${at}.js`]: `app(${at});`, [`lazy${at}.js`]: `lazy(${at});` })),
    ".vite/manifest.json": {
      _runtime: { file: "runtime.js" },
      ...many(4, (at) => ({
        [`app${at}`]: { file: `app${at}.js`, isEntry: true, imports: ["_runtime"], dynamicImports: [`lazy${at}`] },
        [`lazy${at}`]: { file: `lazy${at}.js` },
      })),
    },
    "both.html": ["runtime", "app3", "app1"].map((name) => `<script src="${name}.js"></script>`).join(""),
  });
  expect(entries.find(({ name }) => name === "both.html")?.asyncFiles).toEqual(["lazy1.js", "lazy3.js"]);
});

test("a worker's chunks are no duplicates, but a page's are, though its service worker names them", async () => {
  const helper: Piece = ["node_modules/helper/index.js", codeOf(40)];
  const contents = {
    "index.html": '<script src="main.js"></script>',
    ...chunk("main.js", ["src/main.js", 'new Worker("job.js");navigator.serviceWorker.register("sw.js");'], helper),
    "job.js": 'importScripts("job-part.js");',
    ...chunk("job-part.js", helper),
    "sw.js": 'cache(["lazy.js"]);',
  };
  expect(codesOf(await reportOf(contents))).not.toContain("duplicate-module");
  const { findings } = await reportOf({
    ...contents,
    ...chunk("lazy.js", ["src/lazy.js", 'need("main.js");'], helper),
  });
  expect(findings.find(({ code }) => code === "duplicate-module")?.message).toContain(": lazy.js and main.js.");
});

describe("files of one name", () => {
  test("only those with the same bytes are copies", async () => {
    const { leftOut } = await reportOf(many(6, (at) => ({ [`task${at}/index.js`]: `run(${at % 4});` })));
    expect(leftOut.map(({ path, reason }) => `${path}: ${reason}`)).toEqual([
      "task4/index.js: copy of task0/index.js",
      "task5/index.js: copy of task1/index.js",
    ]);
  });

  test("each finds its own map by its debug id", async () => {
    const taskAt = (at: number) => {
      const { code, map } = bundleOf([`src/task${at}.js`, `run(${at});`]);
      const debugId = `${hexOf(at)}-0000-4000-8000-000000000000`;
      return {
        [`task${at}/index.js`]: `${code}\n//# debugId=${debugId}`,
        [`maps/${9 - at}/index.js.map`]: { ...map, debugId },
      };
    };
    const { files } = await reportOf(many(6, taskAt));
    expect(files.map(({ modules }) => modules[0].path)).toEqual(range(6).map((at) => `src/task${at}.js`));
  });
});

describe("a diff", () => {
  const helper: Piece = ["node_modules/helper/index.js", codeOf(200)];

  test("pairs numbered chunks by their own modules, though all are mostly one helper", async () => {
    const buildOf = (shift: number) =>
      reportOf(many(20, (at) => chunk(`${at + shift}.js`, [`src/view${at}.js`, `show(${at});`], helper)));
    const { files } = diff(await buildOf(0), await buildOf(1));
    expect(files.map(({ base, head }) => [base, head]).sort()).toEqual(
      range(20)
        .map((at) => [`${at}.js`, `${at + 1}.js`])
        .sort(),
    );
  });

  test("pairs chunks that hold nothing but such a helper, and says where a new one's code was", async () => {
    const buildOf = (count: number, seed: number) =>
      reportOf(many(count, (at) => chunk(`${at}.${hexOf(seed + at)}.js`, helper)));
    const { files } = diff(await buildOf(20, 0), await buildOf(21, 100));
    const numberOf = (path: string | null) => path?.split(".")[0];
    expect(files.filter(({ base, head }) => numberOf(base) === numberOf(head))).toHaveLength(20);
    expect(files.filter(({ status }) => status === "added")).toMatchObject([{ splitFrom: expect.any(String) }]);
  });

  /** One line each, so that the fixture is quick to make. */
  const bundleOfLines = (sources: string[], sourcesContent: string[]) =>
    reportOf({
      "main.js": sources.map(() => "run();\n").join(""),
      "main.js.map": {
        version: 3,
        sources,
        sourcesContent,
        names: [],
        mappings: `AAAA${";ACAA".repeat(sources.length - 1)}`,
      },
    });
  const countMovesInPlace = ({ modules }: ReturnType<typeof diff>) =>
    modules.filter(
      ({ status, base, head }) => status === "moved" && base?.match(/\d+/)?.[0] === head?.match(/\d+/)?.[0],
    ).length;

  test("knows moved modules without text by the folders that their paths end in", async () => {
    const buildOf = (root: string) =>
      bundleOfLines(
        range(30).map((at) => `${root}/part${at}/index.js`),
        [],
      );
    expect(countMovesInPlace(diff(await buildOf("src"), await buildOf("packages/app/src")))).toBe(30);
  });

  test("knows hundreds of edited modules in renamed folders by their lines", async () => {
    const textOf = (name: string, at: number) =>
      [`import "${name}";`, ...range(30).map((line) => `check("${hexOf(at * 30 + line)}");`)].join("\n");
    const buildOf = (name: string) =>
      bundleOfLines(
        range(400).map((at) => `src/${name}${at}/index.js`),
        range(400).map((at) => textOf(name, at)),
      );
    expect(countMovesInPlace(diff(await buildOf("old"), await buildOf("new")))).toBe(400);
  });
});

describe("a bundle of many JSON modules", () => {
  const COUNT = 70;
  const dataOf = (at: number) => JSON.stringify(range(12).map((row) => `Message ${hexOf(at * 12 + row)} for the user`));
  const declarations = range(COUNT)
    .map((at) => `const v${at}=${dataOf(at)};`)
    .join("");
  const namesIn = async (contents: Contents) => {
    const report = await reportOf(contents);
    expect(modulesOf(report).filter(({ path }) => path.endsWith(".json"))).toHaveLength(COUNT);
    return report.files[0].dataSpans?.map(({ module }) => module);
  };
  const names = range(COUNT).map((at) => `src/data${at}.json`);

  test("each is known by its text, where the map lists it without mappings", async () => {
    const { code, map } = bundleOf(["src/first.js", "go();"], [null, declarations], ["src/main.js", "use();"]);
    const sources = [...map.sources, ...names];
    const sourcesContent = [...map.sourcesContent, ...range(COUNT).map(dataOf)];
    expect(await namesIn({ "main.js": code, "main.js.map": { ...map, sources, sourcesContent } })).toEqual(names);
  });

  test("or else by the variable that its importer uses", async () => {
    const imports = range(COUNT)
      .map((at) => `import data${at} from "./data${at}.json";`)
      .join("");
    const uses = (prefix: string) =>
      range(COUNT)
        .map((at) => `${prefix}${at}.use();\n`)
        .join("");
    const mappings = `;AACA${";AACA".repeat(COUNT - 1)}`;
    const map = {
      version: 3,
      sources: ["src/main.js"],
      sourcesContent: [`${imports}\n${uses("data")}`],
      names: [],
      mappings,
    };
    expect(await namesIn({ "main.js": `${declarations}\n${uses("v")}`, "main.js.map": map })).toEqual(names);
  });
});

test("advice names a chunk by its label, and keeps its path in `file`", async () => {
  const indented = range(400)
    .map((at) => `        step(${at});\n`)
    .join("");
  const { findings } = await reportOf(
    chunk("assets/3fa1c9d2e4.js", ["src/steps.js", `function run() {\n${indented}}`]),
  );
  expect(findings.find(({ code }) => code === "unminified-output")).toMatchObject({
    file: "assets/3fa1c9d2e4.js",
    message: expect.stringMatching(/^src\/steps\.js \(3fa1c9d2e4\.js\) is not minified/),
  });
});

test("every page over a budget is a breach, and the first hundred say what is largest in them", async () => {
  const page = '<script src="app.js"></script><script src="vendor.js"></script>';
  const report = await reportOf({
    "app.js": codeOf(30),
    "vendor.js": codeOf(60),
    ...many(105, (at) => ({ [`view${at}.html`]: page })),
  });
  const { breaches } = checkPolicy({ budgets: [{ type: "entry", max: 1 }] }, { report, diff: null, explainer: null });
  expect(breaches.map(({ message }) => message.includes("largest parts are"))).toEqual(
    range(105).map((at) => at < 100),
  );
});
