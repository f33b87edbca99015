import { expect, test } from "vitest";
import { withoutClutter } from "@/lib/analysis/clutter";
import { chunk, filesOf, reportOf, sizesOf } from "@/test/support/fixtures";
import { plainFiles, routesOf, targetsOf } from "@/test/support/routes";

const references = { clientModules: {}, entryJSFiles: { "[project]/app/(t)/trips/page": ["static/trips.js"] } };
const site = {
  BUILD_ID: "1",
  "build-manifest.json": {
    pages: { "/_app": ["static/app.js"], "/old": ["static/old.js"] },
    rootMainFiles: ["static/main.js"],
    lowPriorityFiles: ["static/_buildManifest.js"],
    polyfillFiles: ["static/polyfills.js"],
  },
  "server/app/(t)/trips/page_client-reference-manifest.js": `globalThis.__RSC_MANIFEST["/(t)/trips/page"]=${JSON.stringify(references)}`,
  ...plainFiles(..."app old main trips _buildManifest polyfills".split(" ").map((name) => `static/${name}.js`)),
};
const output = {
  ...site,
  ...plainFiles(
    "server/pages/_app.js",
    "server/pages/old.js",
    "server/app/(t)/trips/page.js",
    "server/chunks/1.js",
    "server/edge.js",
  ),
  "server/pages/old.js.nft.json": { files: ["../chunks/1.js", "../../../node_modules/react/index.js"] },
  "server/app/(t)/trips/page.js.nft.json": { files: [] },
  "server/middleware-manifest.json": { middleware: { "/": { name: "middleware", files: ["server/edge.js"] } } },
  "server/pages/old.html": "<p>",
  "cache/webpack/0.pack": "x",
  "standalone/server.js": "x",
};

test("each router's routes load their own shell, and the polyfill is legacy", async () => {
  expect(await routesOf(output)).toEqual({ "/old": "_buildManifest.js app.js old.js", "/trips": "main.js trips.js" });
  expect((await reportOf(output)).files.filter((file) => file.isLegacy).map((file) => file.path)).toEqual([
    "static/polyfills.js",
  ]);
});

test("a server's route has the files that Next traced for it", async () => {
  expect(await routesOf(output, "server")).toEqual({
    "/old": "1.js _app.js old.js",
    "/trips": "page.js",
    middleware: "edge.js",
  });
});

test("caches are not uploaded, and a build that was stored without its server has none", async () => {
  const kept = withoutClutter(filesOf(output)).map(({ path }) => path);
  expect(Object.keys(output).filter((path) => !kept.includes(path))).toEqual([
    "server/pages/old.html",
    "cache/webpack/0.pack",
    "standalone/server.js",
  ]);
  expect(await targetsOf(site)).toEqual({ browser: ["static"] });
});

test("an export's pages are its routes", async () => {
  const page =
    "<script src=/shop/_next/static/main.js></script><script nomodule src=/shop/_next/static/polyfills.js></script>";
  const exported = {
    "index.html": page,
    "trips/rome.html": page,
    ...plainFiles("_next/static/main.js", "_next/static/polyfills.js"),
  };
  expect(await routesOf(exported)).toEqual({ "/": "main.js", "/trips/rome": "main.js" });
});

test("the server's stand-in for a client component is that component", async () => {
  const source = 'node_modules/next/a.js/__nextjs-internal-proxy.cjs { server => "[project]/node_modules/next/a.js" }';
  const report = await reportOf(chunk("page.js", [`../../${encodeURI(source)}`, "a();"]));
  expect(sizesOf(report)).toEqual({ "node_modules/next/a.js": 4 });
});
