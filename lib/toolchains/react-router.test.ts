import { expect, test } from "vitest";
import { plainFiles, routesOf, targetsOf, under } from "@/test/support/routes";

const routeOf = (id: string, fields: object) => ({
  [id]: { id, module: `/shop/res/${id}.js`, imports: [], css: [], ...fields },
});
const manifest = {
  entry: { module: "/shop/res/entry.js", imports: ["/shop/res/react.js"] },
  routes: {
    ...routeOf("root", { path: "", css: ["/shop/res/root.css"] }),
    ...routeOf("home", { parentId: "root", index: true }),
    ...routeOf("frame", { parentId: "root" }),
    ...routeOf("all", { parentId: "trips", index: true }),
    ...routeOf("trips", { parentId: "frame", path: "trips" }),
    ...routeOf("city", { parentId: "trips", path: ":city" }),
    ...routeOf("feed", { parentId: "root", path: "feed" }),
  },
};
const outputOf = (global: string, serverExports: string) => ({
  ...under("client/res", {
    "manifest-1a.js": `window.${global}=${JSON.stringify(manifest)};`,
    "feed.js": "\n",
    ...plainFiles("root.css", ..."entry react root home frame trips all city".split(" ").map((name) => `${name}.js`)),
  }),
  "server/index.js": serverExports,
});

test("a route loads its parents; layouts and resource routes are no entries", async () => {
  const output = outputOf("__reactRouterManifest", 'export const routeDiscovery = { mode: "lazy" };');
  expect(await targetsOf(output)).toEqual({ browser: ["client"], server: ["server"] });
  expect(await routesOf(output)).toEqual({
    "/": "entry.js home.js react.js root.css root.js",
    "/trips": "all.js entry.js frame.js react.js root.css root.js trips.js",
    "/trips/:city": "city.js entry.js frame.js react.js root.css root.js trips.js",
  });
});

test.each([
  ["__reactRouterManifest", 'export const routeDiscovery = { mode: "initial" };', true],
  ["__remixManifest", "export const future = { v3_lazyRouteDiscovery: false };", true],
  ["__remixManifest", "export const future = { v3_lazyRouteDiscovery: true };", false],
])("with %s and `%s`, the manifest loads at start: %s", async (global, serverExports, isLoaded) => {
  expect((await routesOf(outputOf(global, serverExports)))["/"].includes("manifest-1a.js")).toBe(isLoaded);
});

test("a style sheet that a route's links function returns loads with it", async () => {
  const output = {
    ...outputOf("__reactRouterManifest", ""),
    "client/res/trips.js": 'const a="/shop/res/map.css",b=()=>[{rel:"stylesheet",href:a}];export{b as links}',
    ...plainFiles("client/res/map.css"),
  };
  const routes = await routesOf(output);
  expect([routes["/"].includes("map.css"), routes["/trips/:city"].includes("map.css")]).toEqual([false, true]);
});
