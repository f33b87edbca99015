import { expect, test } from "vitest";
import { codesOf, reportOf } from "@/test/support/fixtures";
import { plainFiles, routesOf, targetsOf, under } from "@/test/support/routes";

const node = (id: number, preloads: string) => `()=>P(()=>import("../nodes/${id}.js"),${preloads})`;
const APP = "shop/res/immutable/entry/app.A1.js";
const site = under("shop/res/immutable", {
  // The preloads as Vite 4 writes them, from the site's root.
  "entry/app.A1.js": `const n=[${[node(0, '["res/immutable/assets/0.css"]'), ...[1, 2, 3, 4, 5].map((id) => node(id, "[]"))]}],
    d={"/":[2],"/(t)/trips/[city]":[-6,[3],[4]]};export{n as nodes,d as dictionary}`,
  "entry/start.B2.js": 'import"../chunks/kit.js"',
  ...plainFiles("chunks/kit.js", "assets/0.css", ...[0, 1, 2, 3, 4, 5].map((id) => `nodes/${id}.js`)),
});
const PAGE = `<link rel=modulepreload href="/${APP}">`;
const SHELL = "app.A1.js kit.js start.B2.js";
const ROUTES = { "/": `0.css 0.js 1.js 2.js ${SHELL}`, "/(t)/trips/[city]": `0.css 0.js 1.js 3.js 5.js ${SHELL}` };
const withServer = {
  ...under("client", site),
  "index.js": 'import "./server/manifest.js-Ab12Cd34.js";',
  "server/manifest.js-Ab12Cd34.js": `export const manifest = { appPath: "shop/res", _: { nodes: [m(() => import('./n0.js')), m(() => import('./n1.js'))],
    routes: [{ id: "/", page: { layouts: [0,,], leaf: 1 }, endpoint: null }, { id: "/api", page: null, endpoint: m(() => import('./api.js')) }] } };`,
  "server/n1.js": 'export const component = async () => (await import("./page.js")).default;',
  ...plainFiles("server/n0.js", "server/page.js", "server/api.js"),
};

test("a route loads its layouts and the root's error page, under any base and folder name", async () => {
  expect(await routesOf(withServer)).toEqual(ROUTES);
  expect(await routesOf({ ...site, "index.html": PAGE, "trips/rome.html": PAGE })).toEqual(ROUTES);
});

test("a route that a fallback page renders in the browser fetches its error page too", async () => {
  expect((await routesOf({ ...site, "200.html": PAGE }))["/(t)/trips/[city]"]).toContain("4.js");
});

test("the Node adapter's own scripts are part of the server", async () => {
  expect(await targetsOf(withServer)).toEqual({ browser: ["client"], server: ["index.js", "server"] });
  expect(await routesOf(withServer, "server")).toEqual({
    "/": "index.js manifest.js-Ab12Cd34.js n0.js n1.js page.js",
    "/api": "api.js index.js manifest.js-Ab12Cd34.js",
  });
});

test("a manifest that is cut off is named, and the build is still counted", async () => {
  const report = await reportOf({ ...site, [APP]: "const n=[" });
  expect([codesOf(report).includes("manifest-invalid"), report.files.length]).toEqual([true, 10]);
});
