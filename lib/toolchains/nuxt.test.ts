import { expect, test } from "vitest";
import { codesOf, reportOf } from "@/test/support/fixtures";
import { plainFiles, routesOf, targetsOf, under } from "@/test/support/routes";

const load = (file: string, preloads = "[]") => `()=>P(()=>import("./${file}"),${preloads},import.meta.url)`;
const site = under("public/static", {
  "builds/meta/1.json": {},
  "entry.js": `const __vite__mapDeps=(i,m=__vite__mapDeps,d=(m.f||(m.f=["./home.js","./home.css"])))=>i.map(i=>d[i]);
    import"./vue.js";const M={layout:"admin",middleware:"admin"},
    R=[{name:"index",path:"/",component:${load("home.js", "__vite__mapDeps([0,1])")}},
       {name:"admin",path:"/admin",meta:M||{},component:${load("admin.js")}},
       {name:"bare",path:"/bare",meta:{layout:!1},component:${load("bare.js")}},
       {path:"/trips",component:${load("trips.js")},children:[{path:":city()",component:${load("city.js")}},{path:"",component:${load("all.js")}}]}],
    L={default:A(${load("layout.js")}),admin:A(${load("admin-layout.js")})},W={admin:${load("guard.js")}};hook("app:beforeMount")`,
  "city.js": 'import"./maps.js";export default()=>import("./zoom.js")',
  ...plainFiles(
    ..."vue home admin bare trips all layout admin-layout guard maps zoom".split(" ").map((name) => `${name}.js`),
    "home.css",
    "entry.css",
  ),
});
const server = under("server", {
  "index.mjs": 'import "./chunks/nitro/nitro.mjs";',
  "chunks/nitro/nitro.mjs": `import "vue";import "node:fs";const a = () => import('../routes/ping.mjs'), b = () => import('../routes/renderer.mjs');
    const handlers = [{ route: '/api/ping', handler: a, lazy: true, method: "get" }, { route: '/**', handler: b, lazy: true }];`,
  "chunks/routes/renderer.mjs": 'import("../build/server.mjs");',
  "chunks/build/server.mjs": `const _routes = [{ path: "/", component: () => import('./home.mjs') }];\n${"  a();\n".repeat(900)}`,
  "chunks/build/client.manifest.mjs": 'export default {entry:{file:"entry.js",isEntry:true,css:["entry.css"]}}',
  ...plainFiles("chunks/routes/ping.mjs", "chunks/build/home.mjs"),
});
const output = { "nitro.json": {}, ...site, ...server };

test("the site and the server are targets of their own", async () => {
  expect(await targetsOf(output)).toEqual({ browser: ["public"], server: ["server"] });
});

test("a route loads its parents, its layout and its middleware, and what they import", async () => {
  expect(await routesOf(output)).toEqual({
    "/": "entry.css entry.js home.css home.js layout.js vue.js",
    "/admin": "admin-layout.js admin.js entry.css entry.js guard.js vue.js",
    "/bare": "bare.js entry.css entry.js vue.js",
    "/trips": "all.js entry.css entry.js layout.js trips.js vue.js",
    "/trips/:city()": "city.js entry.css entry.js layout.js maps.js trips.js vue.js",
  });
  const { entries } = await reportOf(output);
  expect(entries.find(({ name }) => name === "/trips/:city()")?.asyncFiles).toEqual(["public/static/zoom.js"]);
});

test("pages that were rendered ahead of time add no entries, but show what no script loads", async () => {
  const page =
    '<link rel=stylesheet href=/shop/static/entry.css><script type=module src="/shop/static/entry.js"></script>';
  const routes = await routesOf({ ...site, "public/index.html": page, "public/trips/rome/index.html": page });
  expect([Object.keys(routes).length, routes["/bare"]]).toEqual([5, "bare.js entry.css entry.js vue.js"]);
});

test("a server's route counts all that is loaded on the way to it", async () => {
  expect(await routesOf(output, "server")).toEqual({
    "/": "home.mjs index.mjs nitro.mjs renderer.mjs server.mjs",
    "GET /api/ping": "index.mjs nitro.mjs ping.mjs",
  });
});

test("a server is not asked to be minified, and is said to need its packages", async () => {
  const report = await reportOf(output, { target: "server" });
  expect(codesOf(report)).not.toContain("unminified-output");
  expect(report.findings.find(({ code }) => code === "external-packages")?.message).toMatch(/1 package .*\(vue\)/);
});

test("a map that Nitro emptied comes with the setting that keeps it", async () => {
  const emptied = { ...output, "server/chunks/build/server.mjs.map": { version: 3, sources: ["a.js"], mappings: "" } };
  const { findings } = await reportOf(emptied, { target: "server" });
  expect(findings.find(({ code }) => code === "map-invalid")?.message).toContain("sourcemapMinify");
});
