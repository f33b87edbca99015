import fs from "node:fs";
import { decodedMappings, FlattenMap } from "@jridgewell/trace-mapping";
import { beforeAll, describe, expect, test } from "vitest";
import type { Report } from "@/lib/report/types";
import { runNode } from "@/scripts/run";
import { scratchFolder } from "@/scripts/sample-apps";
import { buildShop, BUNDLERS, writeFiles } from "./support/bundlers";
import { codesOf, type Contents, contentsOf, modulesOf, reportOf, utf16 } from "./support/fixtures";

const only = (contents: Contents, pattern: RegExp) =>
  Object.fromEntries(Object.entries(contents).filter(([path]) => pattern.test(path)));
const holderOf = (report: Report, path: string) =>
  report.files.find((file) => file.modules.some((module) => module.path === path));

/** The counting rule, on strings and with another decoder. */
function mappedBytesByOracle(code: string, map: string) {
  const lines = code.split(/\r\n|[\n\r\u2028\u2029]/).map((line) => line.replace(/\/[/*]# sourceMappingURL=.*$/, ""));
  const owned = decodedMappings(new FlattenMap(map)).flatMap((segments, line) =>
    segments.map((segment, index) =>
      segment.length > 1 ? lines[line].slice(segment[0], segments[index + 1]?.[0]) : "",
    ),
  );
  return Buffer.byteLength(owned.join(""));
}

describe.each(BUNDLERS)("the shop from %s", (bundler) => {
  let contents: Contents;
  let report: Report;
  beforeAll(async () => {
    contents = await contentsOf(await buildShop(bundler));
    report = await reportOf(contents);
  });

  test("has the same module paths, and no false alarms", () => {
    expect(modulesOf(report).map((module) => module.path)).toEqual(
      expect.arrayContaining(["src/main.js", "src/util/price.js", "node_modules/dayjs/dayjs.min.js"]),
    );
    expect(report.packages[0].name).toBe("react-dom");
    expect(report.findings.filter((finding) => finding.severity !== "info")).toEqual([]);
  });

  test("is counted as an independent decoder counts it", () => {
    const mapped = report.files.filter((file) => file.map?.path);
    expect(mapped.length).toBeGreaterThan(3);
    for (const file of mapped) {
      expect(
        file.modules.reduce((sum, module) => sum + module.mappedBytes, 0),
        file.path,
      ).toBe(mappedBytesByOracle(String(contents[file.path]), String(contents[file.map?.path ?? ""])));
    }
  });

  test("has one entry, with the pages loaded later", () => {
    expect(report.entries).toHaveLength(1);
    expect([holderOf(report, "src/main.js")?.load, holderOf(report, "src/pages/sales.js")?.load]).toEqual([
      "initial",
      "async",
    ]);
    expect(report.entries[0].initialFiles.some((path) => path.endsWith(".css"))).toBe(true);
    expect(report.entries[0].asyncFiles).toContain(holderOf(report, "src/pages/sales.js")?.path);
  });

  test("says the same when its manifest was saved by PowerShell, under npm's banner", async () => {
    const [[name, manifest]] = Object.entries(only(contents, /\.json$/));
    expect(
      (await reportOf({ ...contents, [name]: utf16(`\r\n> shop@1.0.0 build\r\n\r\n${manifest}`) })).entries,
    ).toEqual(report.entries);
  });

  test("loses only its entries' details to a manifest that is cut off", async () => {
    const [[name, manifest]] = Object.entries(only(contents, /\.json$/));
    const cut = await reportOf({ ...contents, [name]: String(manifest).slice(0, -20) });
    expect(cut.totals).toEqual(report.totals);
    expect(codesOf(cut)).toContain("manifest-invalid");
  });

  test.runIf(bundler === "vite" || bundler === "esbuild")("has its loading inferred from imports alone", async () => {
    const bare = await reportOf(only(contents, /\.js(\.map)?$/));
    const loads = (from: Report) =>
      from.files.filter((file) => file.kind === "js").map((file) => [file.path, file.load]);
    expect(loads(bare)).toEqual(loads(report));
  });

  test.runIf(bundler !== "vite")("opens from its stats alone", async () => {
    const alone = await reportOf(only(contents, /\.json$/));
    expect([alone.basis, alone.totals.bytes, alone.initial?.bytes, alone.packages[0].name]).toEqual([
      "stats",
      report.totals.bytes,
      report.initial?.bytes,
      "react-dom",
    ]);
    expect(codesOf(alone)).toContain("sizes-estimated");
  });
});

test.each(["--turbopack", "--webpack"])(
  "Next with %s: only static files ship, and each route has its own first load",
  async (flag) => {
    const root = writeFiles(scratchFolder("next"), {
      "package.json": "{}",
      "next.config.mjs": `export default { productionBrowserSourceMaps: true, turbopack: { root: ${JSON.stringify(process.cwd())} } };`,
      "app/site.css": "body { margin: 3px }",
      "app/layout.js": 'import "./site.css"; export default ({ children }) => <html><body>{children}</body></html>;',
      "app/page.js": "export default () => <h1>Home</h1>;",
      "app/(docs)/help/page.js":
        '"use client"; import { marked } from "marked"; export default () => <p>{marked.parse("# Help")}</p>;',
    });
    runNode(["node_modules/next/dist/bin/next", "build", root, flag], { NODE_ENV: "production" }, "ignore");
    fs.rmSync(`${root}/.next/node_modules`, { recursive: true, force: true });
    const report = await reportOf(await contentsOf(`${root}/.next`));

    expect(report.files.filter((file) => !file.path.startsWith("static/"))).toEqual([]);
    expect(codesOf(report).filter((code) => /^(map-(invalid|mismatch|shifted)|manifest-invalid)$/.test(code))).toEqual(
      [],
    );
    const [markedFile] = report.packages.find(({ name }) => name === "marked")?.files ?? [];
    const firstLoad = (route: string) => report.entries.find(({ name }) => name === route)?.initialFiles ?? [];
    expect([firstLoad("/help").includes(markedFile), firstLoad("/").includes(markedFile)]).toEqual([true, false]);
    // The prerendered page is what a browser really gets.
    const page = fs.readFileSync(`${root}/.next/server/app/help.html`, "utf8");
    const loaded = [...page.matchAll(/<(?:script src|link rel="stylesheet" href)="\/_next\/([^"?]+)[^>]*>/g)].filter(
      ([tag]) => !tag.includes("noModule"),
    );
    expect(firstLoad("/help").toSorted()).toEqual([...new Set(loaded.map((match) => decodeURI(match[1])))].sort());
  },
  300_000,
);
